import { spawnSync } from 'node:child_process';
import { copyFile, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { test as base, expect } from '@playwright/test';
import { findBrowser } from '../../node/browser/find.ts';
import { connectAssistant } from '../support/assistant.ts';
import { ANIMATE, trianglePage } from '../support/pages.ts';
import { projectRoot } from '../support/server.ts';

const STORED = join(projectRoot, 'test/fixtures/formats/version-1.gltape');

const test = base.extend({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
  mcp: async ({}, use, info) => {
    // The browser behind a script that notes each start.
    const [browser, starts] = [info.outputPath('browser.sh'), info.outputPath('starts')];
    await writeFile(browser, `#!/bin/sh\necho $$ >> '${starts}'\nexec '${findBrowser()}' "$@"\n`, { mode: 0o755 });
    const { client, ask, close } = await connectAssistant(info.outputDir, '--browser', browser);
    await use({ client, ask, starts });
    await close();
  },
});

test('answers in pages and pictures from one browser, which goes with the client', async ({ mcp }) => {
  const { client, ask, starts } = mcp;
  const file = STORED;
  const { tools } = await client.listTools();
  expect(tools.find(({ name }) => name === 'pixel').inputSchema.required).toEqual(['file', 'x', 'y']);

  const calls = [];
  for (let from = 0; from !== undefined; ) {
    const page = await ask('calls', { file, from, limit: 10 });
    calls.push(page.calls.map(({ index }) => index));
    from = page.next;
  }
  expect(calls.map(({ length }) => length)).toEqual([10, 10, 8]);
  expect(calls.flat()).toEqual([...Array(28).keys()]);
  expect((await ask('calls', { file, search: 'invalid', frame: 1 })).calls).toMatchObject([
    { index: 25, name: 'lineWidth', error: 'INVALID_VALUE' },
    { index: 26, name: 'getError' },
  ]);
  expect(await ask('verify', { file })).toMatchObject({ exact: true, total: 2 });
  const { png } = await ask('picture', { file, context: 0 });
  expect([png.width, png.height, ...png.data.subarray(0, 8)]).toEqual([4, 2, 255, 0, 0, 255, 0, 255, 0, 255]);
  expect(await ask('mesh', { file, from: 1, limit: 1 })).toMatchObject({ next: 2, rows: [{ row: 1, vertex: 1 }] });
  expect((await ask('pixel', { file, x: 0, y: 0, context: 0 })).events.at(-1).after).toEqual([255, 0, 0, 255]);
  expect((await ask('check', { file })).findings[0]).toMatchObject({ severity: 'error', times: 2 });
  expect(await ask('explain', { file })).toMatchObject({ verdict: 'drawn' });
  expect((await ask('images', { file, call: 4 })).images).toContainEqual(
    expect.objectContaining({ label: 'uploaded' }),
  );
  expect((await ask('texture', { file, call: 4, image: 'uploaded' })).png.width).toBe(2);
  expect(await ask('diff', { file, call: 4, withCall: 8 })).toMatchObject({ same: false, png: { width: 4 } });

  expect((await ask('info', { file: 'missing.gltape' })).error).toMatch(/missing.gltape cannot be read/);
  expect((await ask('state', { file, call: 99 })).error).toBe('There is no call 99: the capture has calls 0 to 27.');
  expect((await ask('state', { file, cal: 1 })).error).toMatch(/cal/);
  expect((await ask('diff', { file })).error).toBe(
    'Name two captures, or one with call and withCall for two of its draws.',
  );
  expect((await ask('stat', { file })).error).toMatch(/^There is no tool stat: there are record, /);
  expect((await ask('trim', { file, output: 'main.js' })).error).toMatch(/has to end in .gltape/);

  const started = (await readFile(starts, 'utf8')).trim().split('\n').map(Number);
  expect(started).toHaveLength(1);
  await client.close();
  await expect.poll(() => spawnSync('ps', ['-o', 'stat=', '-p', `${started[0]}`]).stdout.toString()).toMatch(/^(Z|$)/);
});

test('records a page, writes files, and notices one that has changed', async ({ mcp: { ask } }) => {
  const file = 'page.gltape';
  await writeFile(test.info().outputPath('page.html'), trianglePage(ANIMATE));
  expect(await ask('record', { page: 'page.html', output: file, frames: 2, wait: 0, stacks: true })).toMatchObject({
    draws: 2,
  });
  expect((await ask('calls', { file, search: 'drawArrays' })).calls[0].stack[0]).toMatch(/draw.*page\.html:\d+/);
  const { range, channels } = await ask('texture', { file, image: 'canvas', channels: 'r', fit: true });
  expect(range).toEqual([0, channels[0].max]);
  const { shown, png } = await ask('picture', { file, maxSize: 16 });
  expect([shown, ...png.data.subarray(-4)]).toEqual([{ width: 16, height: 8, scale: 2 }, 0, 0, 255, 255]);
  expect(await ask('trim', { file, output: 'small.gltape', seconds: 0 })).toMatchObject({ after: { draws: 1 } });
  expect((await ask('export', { file, output: 'page.html' })).error).toMatch(/exists/);
  expect((await ask('export', { file, output: 'case.html' })).bytes).toBeGreaterThan(500);
  await copyFile(STORED, test.info().outputPath(file));
  expect(await ask('info', { file })).toMatchObject({ draws: 4 });
});
