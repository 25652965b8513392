import { spawnSync } from 'node:child_process';
import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { expect, test } from '@playwright/test';
import { projectRoot, startServer } from '../support/server.ts';
import { makeZips } from '../support/zips.ts';

let zips: ReturnType<typeof makeZips>;
test.beforeAll(() => {
  zips = makeZips(test.info().outputPath());
});

test("Firefox's zip passes web-ext lint", async () => {
  const folder = test.info().outputPath('unzipped');
  for (const [name, bytes] of Object.entries(zips.firefox.files)) {
    await mkdir(dirname(join(folder, name)), { recursive: true });
    await writeFile(join(folder, name), bytes);
  }
  const { status, stdout, stderr } = spawnSync(
    join(projectRoot, 'test/packages/node_modules/.bin/web-ext'),
    ['lint', '--source-dir', folder, '--output', 'json', '--no-config-discovery'],
    { encoding: 'utf8', env: { ...process.env, NO_UPDATE_NOTIFIER: '1' } },
  );
  expect(status, stdout + stderr).toBe(0);
  const { errors, warnings } = JSON.parse(stdout);
  expect([...errors, ...warnings].map(({ code, file, message }) => `${code} ${file} ${message}`)).toEqual([]);
});

test("the viewer's zip works from a sub-path of a file server, and asks for nothing outside it", async ({ page }) => {
  const files = {
    ...zips.viewer.files,
    'bug.gltape': await readFile(join(projectRoot, 'test/fixtures/formats/version-1.gltape')),
  };
  const served = Object.fromEntries(Object.entries(files).map(([name, bytes]) => [`/tools/gl tape/${name}`, bytes]));
  const server = await startServer({ ...served, '/tools/gl tape/': files['index.html'] });
  const site = `${server.origin}/tools/gl%20tape/`;
  const asked = [];
  page.context().on('request', (request) => asked.push(request.url()));
  await page.goto(`${site}?capture=bug.gltape`);
  await expect(page.getByRole('status', { name: 'Replay verdict' })).toContainText('Replay is exact');
  await server.close();
  expect(asked.filter((url) => !url.startsWith(site))).toEqual([]);
});
