import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync, strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { exportPage } from '../../analysis/export/page.ts';
import { openCapture } from '../../core/format/container/open.ts';
import { SEED_FILES } from '../fuzz/seeds.ts';

const file = new Uint8Array(readFileSync(SEED_FILES[0]));
const entries = unzipSync(file);
const { manifest } = openCapture(file);
const inFolder = (folder) => Object.fromEntries(Object.entries(entries).map(([name, bytes]) => [folder + name, bytes]));
const FORK = Uint8Array.of(0, 5, 22, 7, 0, 2, 0, 0);

function tarred(files) {
  const folder = mkdtempSync(join(tmpdir(), 'gltape-test-'));
  try {
    for (const [name, bytes] of Object.entries(files)) writeFileSync(join(folder, name), bytes);
    return execFileSync('tar', ['-czf', '-', '-C', folder, '.']);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function withComment(zip) {
  const commented = Uint8Array.from([...zip, ...strToU8('hello')]);
  commented[zip.length - 2] = 5;
  return commented;
}

test.each([
  ['gzipped', gzipSync(file)],
  ['zipped again', zipSync({ 'my frame.gltape': file })],
  ['zipped with no compression, under another name', zipSync({ 'кадр 1.bin': file }, { level: 0 })],
  [
    'zipped by macOS',
    zipSync({ 'a/': new Uint8Array(), 'a/BUG.GLTAPE': file, '__MACOSX/a/._BUG.GLTAPE': FORK, 'a/.DS_Store': FORK }),
  ],
  [
    'zipped beside a web app',
    zipSync({ 'bug.gltape': file, 'manifest.json': strToU8('{}'), 'notes.txt': strToU8('a') }),
  ],
  ['gzipped and then zipped', zipSync({ 'bug.gltape.gz': gzipSync(file), 'notes.txt': strToU8('a') })],
  ['unpacked and zipped as a folder', zipSync({ ...inFolder('bug/'), '__MACOSX/bug/._manifest.json': FORK })],
  ['unpacked and zipped on Windows', zipSync(inFolder('bug\\'))],
  ['with a comment', withComment(file)],
  ['in a tarball', tarred({ 'bug.gltape': file, '._bug.gltape': FORK })],
])('a capture opens when it is %s', (_, bytes) => {
  const capture = openCapture(bytes);
  capture.payloads.unpackAll();
  expect(capture.manifest).toEqual(manifest);
});

const SPECTOR = '{"canvas":{"width":300,"height":150},"context":{"version":2},"commands":[]}';

test.each([
  ['a Spector.js capture', strToU8(SPECTOR), /Spector\.js JSON/],
  ['one that PowerShell saved', Buffer.from(`\ufeff${SPECTOR}`, 'utf16le'), /Spector\.js JSON/],
  ['one that is gzipped', gzipSync(strToU8(SPECTOR)), /Spector\.js JSON/],
  ['one that is zipped', zipSync({ 'capture.json': strToU8(SPECTOR) }), /Spector\.js JSON/],
  ['an error page', strToU8('\ufeff\r\n<!DOCTYPE html><title>404</title>'), /HTML page.*error/],
  ['an export', strToU8([...exportPage(openCapture(file))].join('')), /HTML export/],
  ['a pointer', strToU8('version https://git-lfs.github.com/spec/v1\n'), /Git LFS/],
  ['a download that never began', new Uint8Array(5000), /unfinished download/],
  ['a gzip that is cut off', gzipSync(file).subarray(0, 3000), /truncated.*cut off/],
  ['a zip of a capture that is cut off', zipSync({ 'a.gltape': file }, { level: 0 }).subarray(0, -30), /truncated/],
  [
    'two captures in one zip',
    zipSync({ 'a.gltape': file, 'b c.gltape': file }),
    /2 captures.*a\.gltape and "b c\.gltape"/,
  ],
])('%s is named', (_, bytes, message) => {
  expect(() => openCapture(bytes)).toThrow(message);
});

/** The file, with another size listed for an entry. */
function listing(name, size, zip = file) {
  const changed = Buffer.from(zip);
  changed.writeUInt32LE(size, changed.lastIndexOf(name) - 22);
  return changed;
}
const withManifest = (changes) =>
  zipSync({
    ...entries,
    'manifest.json': strToU8(JSON.stringify({ ...JSON.parse(strFromU8(entries['manifest.json'])), ...changes })),
  });

test.each([
  ['calls', withManifest({ frameEnds: [20_000_001] }), /limits.*20 million calls/],
  ['contexts', withManifest({ contexts: Array(4097).fill(manifest.contexts[0]) }), /limits.*4,096 contexts/],
  ['a call stream', listing('calls.bin', 2 ** 30 + 1), /limits.*1 GB/],
  ['an entry', listing('payloads/0.bin', 2 ** 31), /limits.*2 GB/],
  ['a manifest', listing('manifest.json', 2 ** 28), /limits.*manifest/],
  ['wrappings', [1, 2, 3, 4, 5].reduce((bytes) => gzipSync(bytes), file), /limits.*4 archives/],
  ['what wraps it', listing('a.gltape', 2 ** 30, zipSync({ 'a.gltape': file })), /unpacks to far more/],
  ['an entry that is longer than it says', listing('calls.bin', 64), /calls\.bin can't be unpacked/],
])('a file past the limit on %s is refused', (_, bytes, message) => {
  expect(() => openCapture(bytes)).toThrow(message);
});

test.each([
  ['calls.bin', /record at byte \d+ of calls\.bin/],
  ['snapshot.bin', /record at byte \d+ of snapshot\.bin/],
  ['strings.json', /strings\.json is not text/],
  ['payloads/0.bin', /longer than its payloads/],
])('filler after %s is refused before its checksum', (name, message) => {
  const filled = Buffer.concat([entries[name], Buffer.alloc(40 << 20)]);
  expect(() => openCapture(zipSync({ ...entries, [name]: [filled, { level: 1 }] }))).toThrow(message);
});
