import { readFile } from 'node:fs/promises';
import { expect, test } from '@playwright/test';
import { commandJson, runCommand } from '../support/command.ts';
import { notesOf, STALLING_WORKER, uniformByFrame } from '../support/flight.ts';
import { ANIMATE, randomBuffers, trianglePage } from '../support/pages.ts';
import { startServer } from '../support/server.ts';

async function record(script: string, ...flags: string[]) {
  const server = await startServer({ '/': trianglePage(script), '/worker.js': STALLING_WORKER });
  const path = test.info().outputPath('flight.gltape');
  const result = await runCommand(['record', server.origin, '-o', path, '--software', ...flags]).finally(server.close);
  return { ...result, path };
}

test('a slow frame in a worker saves the whole tab', async () => {
  const script = `${ANIMATE} new Worker('worker.js').postMessage(40);`;
  const { path, code, stderr } = await record(script, '--from-load', '--seconds', '0.1s', '--slow-frame', '1,500 ms');
  expect(code, stderr).toBe(0);
  const file = await readFile(path);
  expect(notesOf(file)).toEqual([
    expect.stringMatching(/because a frame took \d+ ms in the worker http.*worker\.js\.$/),
    expect.stringMatching(/because a frame took \d+ ms\.$/),
  ]);
  const calls = await commandJson('calls', path);
  const last = calls.findLast(({ name, context }) => name === 'uniform1f' && context === 1);
  expect([last.args[1], last.frame]).toEqual([40, calls.at(-1).frame]);
  expect(await commandJson('replay', path, '--software', '--verify')).toMatchObject({ verdict: 'exact' });
});

test("the page's stop saves", async () => {
  const stopping = `${ANIMATE} setInterval(() => framesDrawn > 30 && (globalThis.stopped ??= gltape.stop()), 5);`;
  const stopped = await record(stopping, '--arm', '--from-load', '--stacks');
  const file = await readFile(stopped.path);
  expect(stopped.stderr).toMatch(/because the page called gltape\.stop\(\)/);
  expect(uniformByFrame(file, 'red').slice(0, 31)).toEqual(Array.from({ length: 31 }, (_, n) => n + 1));
});

test('the time limit saves, and a lost context does not with --ignore-context-loss', async () => {
  const losing = `${ANIMATE} setInterval(() => framesDrawn > 3 && gl.getExtension('WEBGL_lose_context')?.loseContext(), 5);`;
  const { code, stderr } = await record(losing, '--from-load', '--ignore-context-loss', '--save-after', '3');
  expect([code, stderr]).toEqual([0, expect.stringMatching(/because 3 s had passed/)]);
});

test('the time limit saves in mid-run, and a snapshot past the budget is refused', { tag: '@long' }, async () => {
  const timed = await record(ANIMATE, '--save-after', '1', '--wait', '0');
  expect([timed.code, timed.stderr]).toEqual([0, expect.stringMatching(/because 1 s had passed/)]);

  const large = await record(randomBuffers(8) + ANIMATE, '--megabytes', '4', '--wait', '0');
  expect([large.code, large.stderr]).toEqual([2, expect.stringMatching(/One snapshot .* budget of 4 MB/)]);
});
