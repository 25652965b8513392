import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, expect, test } from 'vitest';
import { parseTarget } from '../../node/recording/target.ts';

const folder = mkdtempSync(join(tmpdir(), 'gltape target '));
const file = join(folder, 'index.html');
writeFileSync(file, '');
writeFileSync(join(folder, 'a#b.html'), '');
afterAll(() => rmSync(folder, { recursive: true }));

test.each([
  ['localhost:5173', 'http://localhost:5173/'],
  [' localhost/a?b=1 ', 'http://localhost/a?b=1'],
  ['app.localhost', 'http://app.localhost/'],
  ['127.0.0.1:80/page.html', 'http://127.0.0.1/page.html'],
  ['[::1]:8080', 'http://[::1]:8080/'],
  ['devbox:3000', 'http://devbox:3000/'],
  ['example.org/demo.html', 'https://example.org/demo.html'],
  ['HTTPS://Example.org', 'https://example.org/'],
])('%s is the address %s', (typed, url) => {
  expect(parseTarget(typed)).toEqual({ url });
});

test('a file may be named by its path, its folder or its address, with a query', () => {
  expect(parseTarget(file)).toEqual({ file, suffix: '' });
  expect(parseTarget(folder)).toEqual({ file, suffix: '' });
  expect(parseTarget(`${file}?scene=2#top`)).toEqual({ file, suffix: '?scene=2#top' });
  expect(parseTarget(`${pathToFileURL(file)}?scene=2`)).toEqual({ file, suffix: '?scene=2' });
  expect(parseTarget(join(folder, 'a#b.html'))).toEqual({ file: join(folder, 'a#b.html'), suffix: '' });
});

test.each([
  ['missing.html', 'There is no file missing.html'],
  ['pages/missing.html', 'There is no file pages/missing.html'],
  ['ftp://example.org/', 'not an http, https or file address'],
  ['http://', 'not a valid address'],
])('%s is refused', (typed, message) => {
  expect(() => parseTarget(typed)).toThrow(message);
});
