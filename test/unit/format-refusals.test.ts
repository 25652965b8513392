import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { CaptureError, openCapture } from '../../core/format/container/open.ts';
import { noise, upload, writeCapture } from '../support/written-capture.ts';

const file = await writeCapture([upload(noise(2000, 1))], [upload(noise(12, 2))]);
const entries = unzipSync(file);
const manifest = JSON.parse(strFromU8(entries['manifest.json']));

const withManifest = (changes: object) =>
  zipSync({ ...entries, 'manifest.json': strToU8(JSON.stringify({ ...manifest, ...changes })) });

/** The sentence with which a file is refused, or "opens". */
function outcomeOf(bytes: Uint8Array) {
  try {
    openCapture(bytes).payloads.unpackAll();
    return 'opens';
  } catch (error) {
    if (!(error instanceof CaptureError)) throw error;
    expect(error.message, 'one sentence').toMatch(/^This (?!.*\. )[^\n]+\.$/);
    return error.message;
  }
}

test('the file opens, also after another program has zipped it again', () => {
  expect(outcomeOf(file)).toBe('opens');
  expect(outcomeOf(zipSync({ ...entries, 'notes.txt': strToU8('Added by hand') }, { level: 0 }))).toBe('opens');
});

test('a file cut at any length is called truncated', () => {
  const outcomes = new Set(Array.from({ length: file.length - 1 }, (_, at) => outcomeOf(file.slice(0, at + 1))));
  expect([...outcomes]).toEqual([expect.stringContaining('truncated')]);
});

test.each([
  ['an empty file', new Uint8Array(), /empty/],
  ['a PNG', new Uint8Array([0x89, 0x50, 0x4e, 0x47, 13, 10, 26, 10]), /not a gltape capture/],
  ['a JSON file', strToU8('{"commands":[]}'), /not a gltape capture/],
  ['an empty zip', zipSync({}), /not a gltape capture/],
  ['a zip of other files', zipSync({ 'a.txt': strToU8('a') }), /not a gltape capture/],
  ['a zip with another manifest', zipSync({ 'manifest.json': strToU8('{"version":1}') }), /not a gltape capture/],
  ['a newer capture', withManifest({ version: 3 }), /version 3.*newer.*update gltape/],
  [
    'a newer capture of another layout',
    zipSync({ 'manifest.json': strToU8('{"format":"gltape","version":7}') }),
    /version 7.*newer/,
  ],
  ['a manifest with a wrong field', withManifest({ frameEnds: 'many' }), /damaged.*frameEnds/],
  ['frames that do not match the calls', withManifest({ frameEnds: [5] }), /damaged.*frames/],
])('%s is refused', (_, bytes, message) => {
  expect(outcomeOf(bytes)).toMatch(message);
});

test.each(Object.keys(entries))('a missing or changed %s is named', (name) => {
  const { [name]: bytes, ...others } = entries;
  expect(outcomeOf(zipSync(others))).toMatch(/damaged.*missing/);
  const changed = bytes.map((byte, at) => (at === 0 ? byte ^ 1 : byte));
  expect(outcomeOf(zipSync({ ...others, [name]: changed }))).toContain(`damaged: ${name}`);
});

const filler = (item: string, count: number) => `[${`${item},`.repeat(count)}${item}]`;

test.each([
  ['objects', '{}', 5_000_000, /limits.*5 million objects/],
  ['strings', '""', 5_000_000, /limits.*5 million objects/],
  ['numbers', '0', 25_000_000, /limits.*25 million items/],
])('a manifest with too many %s is refused before it is parsed', (_, item, count, message) => {
  // Were it parsed, its missing end would make it damaged.
  const text = strToU8(`{"format":"gltape","unknown":${filler(item, count)}`);
  expect(outcomeOf(zipSync({ ...entries, 'manifest.json': text }, { level: 0 }))).toMatch(message);
});

test('filler in the strings is refused at the first piece, before the checksum', () => {
  for (const item of ['{}', '0'])
    expect(outcomeOf(zipSync({ ...entries, 'strings.json': strToU8(filler(item, 1000)) }))).toMatch(/list of strings/);
});

test('brackets and quotes within a string are no parts', () => {
  const title = '\\"{['.repeat(3_000_000);
  expect(outcomeOf(withManifest({ page: { ...manifest.page, title } }))).toBe('opens');
});
