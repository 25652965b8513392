// The matchers, under the oldest Playwright Test that package.json allows.
import { readdir, readFile, rm, symlink } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, test } from '@playwright/test';
import { findBrowser } from '../../node/browser/find.ts';
import { makeConsumer, runNode } from '../support/consumer.ts';
import { trianglePage } from '../support/pages.ts';
import { projectRoot, startServer } from '../support/server.ts';

const readJson = async (...path: string[]) => JSON.parse(await readFile(join(projectRoot, ...path), 'utf8'));
const OLDEST = 'test/packages/oldest-playwright/node_modules/@playwright';

const SPEC = `import { expect, test } from 'gltape/playwright';
test('is stored', async ({ gltape }) => {
  await expect(await gltape.capture({ url: process.env.ADDRESS })).toMatchCapture('first_frame');
});`;

test('a stored capture is written, compared and ignored', async () => {
  const { version } = await readJson(OLDEST, 'test/package.json');
  expect((await readJson('package.json')).peerDependencies['@playwright/test']).toBe(`>=${version}`);
  const server = await startServer({
    '/still.html': trianglePage('draw();'),
    '/changed.html': trianglePage('framesDrawn = 99; draw();'),
  });
  const config = await readFile(join(projectRoot, 'examples/capture-suite/playwright.config.js'), 'utf8');
  const folder = await makeConsumer({ 'playwright.config.mjs': config, 'user.spec.mjs': SPEC });
  await symlink(join(projectRoot, OLDEST), join(folder, 'node_modules/@playwright'), 'junction');
  const run = (page: string, ...words: string[]) =>
    runNode(folder, ['node_modules/@playwright/test/cli.js', 'test', '--reporter=line', ...words], {
      GLTAPE_BROWSER: findBrowser(),
      ADDRESS: `${server.origin}/${page}.html`,
    });
  const failure = (text: string) => ({ code: 1, stdout: expect.stringContaining(text) });
  try {
    expect(await run('still')).toMatchObject(failure('writing actual'));
    expect(await readdir(join(folder, 'user.spec.mjs-snapshots'))).toEqual([expect.stringMatching(/^first-frame/)]);
    expect(await run('still')).toMatchObject({ code: 0 });
    expect(await run('changed')).toMatchObject(failure('pixels differ'));
    expect(await run('changed', '--ignore-snapshots')).toMatchObject({ code: 0 });
  } finally {
    await Promise.all([server.close(), rm(folder, { recursive: true })]);
  }
});
