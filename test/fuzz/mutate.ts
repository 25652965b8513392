// Changes a capture at random. Most changes are signed anew, so that they get past the checksums.

import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import * as GL from '../../core/api/gl.ts';
import { hashBytes } from '../../core/format/hash.ts';

const ENUMS = Object.values(GL);
const EDGES = [
  0,
  1,
  2,
  3,
  4,
  15,
  16,
  255,
  4096,
  65_536,
  2 ** 24,
  2 ** 31 - 1,
  2 ** 31,
  2 ** 32 - 1,
  0x7fc00000,
  0x7ff00000,
];
const TEXTS = [
  '',
  '__proto__',
  'constructor',
  'toString',
  '@create',
  'getError',
  '</script><script>stolen()</script>',
  '`);stolen();(`',
  '");stolen();("',
  '\nstolen()\u2028stolen()',
  '\u001b[2J',
  '#define A A A\nA',
  '('.repeat(3000),
];
const VALUES = [null, true, -1, 0, 0.5, 2 ** 31, 2 ** 53, 'text', [], {}, [[]], [null], { object: 1 }];

export function randomSource(seed: number) {
  let state = Math.imul(seed + 1, 0x9e3779b1) | 1;
  const below = (count: number) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return Math.floor(((state >>> 0) / 2 ** 32) * count);
  };
  return { below, pick: <T>(list: readonly T[]) => list[below(list.length)] };
}

function recordsOf(bytes: Uint8Array) {
  const words = new Uint32Array(new Uint8Array(bytes).buffer);
  const records: number[][] = [];
  for (let at = 0; at < words.length; at += words[at] >>> 16)
    records.push([...words.subarray(at, at + (words[at] >>> 16))]);
  return records;
}

/** Gives a function that makes the mutant of a seed. */
export function mutatorOf(file: Uint8Array) {
  const entries = unzipSync(file);
  const parsed = (name: string) => JSON.parse(strFromU8(entries[name]));
  const streams = ['snapshot.bin', 'calls.bin'].map((name) => recordsOf(entries[name]));

  return (seed: number): Uint8Array => {
    const { below, pick } = randomSource(seed);
    if (seed % 8 === 0) {
      const bytes = new Uint8Array(file);
      // The list of entries is at the end.
      for (let n = below(4); n >= 0; n--)
        bytes[bytes.length - 1 - below(pick([500, bytes.length]))] = pick([0, 255, below(256)]);
      return bytes;
    }
    const [manifest, strings] = [parsed('manifest.json'), parsed('strings.json')];
    const [snapshot, calls] = streams.map((records) => [...records]);
    const all = [...snapshot, ...calls];
    const index = new Uint32Array(new Uint8Array(entries['payloads/index.bin']).buffer);
    const anyWord = () => pick([pick(EDGES), pick(ENUMS), pick(pick(all)), below(40)]);
    const anyStream = () => pick([snapshot, calls].filter(({ length }) => length > 0)) ?? calls;
    const changeJson = (value) => {
      if (typeof value !== 'object' || !value || below(8) === 0)
        return pick([...VALUES, pick(EDGES), pick(EDGES), pick(TEXTS)]);
      const key = pick(Object.keys(value));
      if (key !== undefined) value[key] = changeJson(value[key]);
      return value;
    };
    const wordsFor = (wire: string) =>
      ({
        f64: [pick([0, 0, anyWord()]), pick([0, 0x40100000, 0x41f00000, 0x7ff00000, 0xbff00000])],
        string: [below(strings.length)],
        json: [below(strings.length)],
        data: pick([
          [0, 0, 0],
          [1 + below(14), pick([0, 0, 5]), 8, anyWord(), anyWord()],
        ]),
        image: [below(strings.length), anyWord(), anyWord(), 1, pick(ENUMS), pick(ENUMS), pick([0, 2 ** 32 - 1])],
      })[wire] ?? [anyWord()];

    const changeWord = (records = anyStream(), at = below(records.length)) => {
      if (records[at]?.length > 1)
        records[at] = records[at].with(1 + below(Math.min(records[at].length - 1, 12)), anyWord());
    };
    const insertCall = (records = anyStream(), number = below(manifest.functions.length)) => {
      const { params, result } = parsed('manifest.json').functions[number];
      const words = [...params, ...(result ? [result] : [])].flatMap(wordsFor);
      records.splice(below(records.length), 0, [
        (number | (params.length << 12) | ((words.length + 1) << 16)) >>> 0,
        ...words,
      ]);
    };
    const changes = [
      ...Array(6).fill(changeWord),
      ...Array(3).fill(insertCall),
      (records = anyStream()) => records.splice(below(records.length), 1 + below(3)),
      (records = anyStream()) => records.splice(below(records.length), 0, pick(all)),
      (at = below(strings.length)) => {
        const isJson = /^[[{]/.test(strings[at]) && below(4) > 0;
        strings[at] = isJson ? JSON.stringify(changeJson(JSON.parse(parsed('strings.json')[at]))) : pick(TEXTS);
      },
      () => {
        index[below(index.length)] = anyWord();
      },
      () => manifest.labels.push([below(40), pick(TEXTS)]),
      () => Object.assign(pick(manifest.functions), { name: pick([...TEXTS, pick(manifest.functions).name]) }),
    ];
    for (let n = below(6); n >= 0; n--) pick(changes)();

    const callCount = calls.filter(([header]) => !/^@/.test(manifest.functions[header & 0xfff].name)).length;
    manifest.frameEnds = [...manifest.frameEnds.slice(0, -1).filter((end) => end < callCount), callCount];
    const changed = {
      ...entries,
      'snapshot.bin': new Uint8Array(Uint32Array.from(snapshot.flat()).buffer),
      'calls.bin': new Uint8Array(Uint32Array.from(calls.flat()).buffer),
      'strings.json': strToU8(JSON.stringify(strings)),
      'payloads/index.bin': new Uint8Array(index.buffer),
    };
    for (const name of Object.keys(manifest.checksums)) manifest.checksums[name] = hashBytes(changed[name]);
    const field = pick(['contexts', 'contexts', 'labels', 'notes', 'frameEnds', 'page']);
    if (seed % 8 === 1) manifest[field] = changeJson(manifest[field]);
    return zipSync({ ...changed, 'manifest.json': strToU8(JSON.stringify(manifest)) }, { level: 0 });
  };
}
