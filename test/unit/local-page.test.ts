import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { serveLocalPage } from '../../node/recording/local-page.ts';
import { getFromLoopback } from '../support/http.ts';

const outside = mkdtempSync(join(tmpdir(), 'gltape site '));
const site = join(outside, 'site');
const names = ['pages/a.html', 'pages/level.map1', 'pages/.env', 'lib/b.js', 'lib/b.json', 'notes.odt', '.keys/c.json'];
for (const name of [...names, '../engine.js', '../account.json']) {
  mkdirSync(dirname(join(site, name)), { recursive: true });
  writeFileSync(join(site, name), name);
}
const server = await serveLocalPage(join(site, 'pages/a.html'));
afterAll(async () => {
  await server.close();
  rmSync(outside, { recursive: true });
});

function get(reference: string, host = new URL(server.url).host) {
  return getFromLoopback(server.port, new URL(reference, server.url).pathname, host);
}

test.each([
  ['', 'pages/a.html'],
  ['level.map1', 'pages/level.map1'],
  ['../lib/b.js', 'lib/b.js'],
  ['/lib/b.js', 'lib/b.js'],
  ['../lib/b.json', 'lib/b.json'],
  ['../../engine.js', '../engine.js'],
])('the page may load "%s"', async (reference, name) => {
  expect(await get(reference)).toEqual({ status: 200, body: Buffer.from(name) });
});

test.each(['.env', '../.keys/c.json', '../notes.odt', '..%2Fnotes.odt', '../../account.json'])(
  'the page may not load %s',
  async (name) => {
    expect((await get(name)).status).toBe(404);
  },
);

test('a program that does not know the host name gets nothing', async () => {
  expect((await get('', `localhost:${server.port}`)).status).toBe(403);
});
