import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { decode } from 'fast-png';
import { strFromU8 } from 'fflate';
import { afterAll, describe, expect, test } from 'vitest';
import project from '../../package.json';
import { projectRoot } from '../support/server.ts';
import { makeZips } from '../support/zips.ts';

const folder = mkdtempSync(join(tmpdir(), 'gltape-zips-'));
afterAll(() => rmSync(folder, { recursive: true }));
const zips = makeZips(folder);

const read = (path) => readFileSync(join(projectRoot, path), 'utf8');
const licenceOf = (name) => read(`node_modules/${name}/LICENSE`).trim();
const textOf = (files, pattern) => strFromU8(files[Object.keys(files).find((name) => pattern.test(name))]);

describe.each(['chrome', 'firefox'])('the zip for %s', (browser) => {
  const { files } = zips[browser];
  const manifest = JSON.parse(strFromU8(files['manifest.json']));

  test('has each file that its manifest and its pages name, and icons of the stated sizes', () => {
    expect(manifest.version).toBe(project.version);
    const inManifest = JSON.stringify(manifest).match(/[\w/-]+\.(js|html|png)\b/g);
    const pages = Object.keys(files).filter((name) => name.endsWith('.html'));
    const inPages = pages.flatMap((page) => strFromU8(files[page]).match(/assets\/[^"]+/g));
    expect(Object.keys(files)).toEqual(expect.arrayContaining([...inManifest, ...inPages, 'panel.html']));
    expect(Object.keys(manifest.icons)).toContain('128');
    for (const [size, name] of Object.entries(manifest.icons)) {
      expect(decode(files[name])).toMatchObject({ width: Number(size), height: Number(size) });
    }
  });

  test('asks for no permission that the manual gives no reason for', () => {
    const rows = read('docs/install.md').split('## Permissions')[1].split('\n## ')[0].split('\n');
    for (const permission of [
      ...manifest.permissions,
      ...manifest.host_permissions,
      ...manifest.optional_host_permissions,
    ]) {
      expect(
        rows.find((row) => row.split('|')[1]?.includes(`\`${permission}\``)),
        permission,
      ).toMatch(/\| To \w+/);
    }
  });

  test('keeps the licences of the libraries in the scripts that include them', () => {
    expect(textOf(files, /^bridge/)).toContain(licenceOf('webextension-polyfill'));
    expect(textOf(files, /panel.*\.js$/)).toContain(licenceOf('preact'));
    expect(textOf(files, /replay-worker/)).toContain(licenceOf('comlink'));
  });
});

test('the viewer and the lone recorder keep their licences too', () => {
  expect(textOf(zips.viewer.files, /index.*\.js$/)).toContain(licenceOf('@codemirror/view'));
  expect(textOf(zips.viewer.files, /replay-worker/)).toContain(licenceOf('fflate'));
  expect(read('dist/recorder.js')).toContain(licenceOf('fflate'));
});

test.each(Object.keys(zips))('the zip %s has the licence, and the notice of each library in its scripts', (name) => {
  const { files } = zips[name];
  expect(strFromU8(files.LICENSE)).toBe(read('LICENSE'));
  const notices = strFromU8(files['THIRD-PARTY-NOTICES.txt']);
  const scripts = Object.keys(files).filter((file) => file.endsWith('.js'));
  const titles = scripts.flatMap((file) => strFromU8(files[file]).match(/^== \S+ \d.*/gm) ?? []);
  expect(titles.filter((title) => !notices.includes(title))).toEqual([]);
  for (const library of ['preact', 'comlink', 'fflate']) expect(notices).toContain(licenceOf(library));
});

test('what Node runs imports only packages that an install brings', () => {
  const scripts = readdirSync(join(projectRoot, 'dist')).filter((name) => name.endsWith('.js'));
  const imports = scripts.flatMap((name) => [
    ...read(`dist/${name}`).matchAll(/^import .*"(?!\.|node:)((@[^/]+\/)?[^/"]+)[^"]*";$/gm),
  ]);
  const names = imports.map(([, name]) => name);
  expect(names).toContain('commander');
  expect(names.filter((name) => !(name in { ...project.dependencies, ...project.peerDependencies }))).toEqual([]);
});
