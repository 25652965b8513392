import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FUNCTIONS, type GlFunction } from '../../core/api/functions.ts';
import type { Wire } from '../../core/api/table/kinds.ts';
import { openCapture } from '../../core/format/container/open.ts';
import { ARRAY_TYPES, ELEMENT_BYTES } from '../../core/format/layout.ts';
import type { Data, Image, Value } from '../../core/format/records.ts';
import { noise, upload, type Written, writeCapture } from '../support/written-capture.ts';

const SEED = 20_240_229;

const u32 = fc.integer({ min: 0, max: 2 ** 32 - 1 });
// Lone surrogates too, which UTF-8 cannot hold.
const text = fc.string({ unit: fc.oneof(fc.nat(0xffff).map(String.fromCharCode), fc.constantFrom('"', '\\', '\0')) });
// Few seeds, so that equal payloads occur. The lengths lie on both sides of where data moves out of the stream.
const lengths = fc.oneof(fc.nat(9), fc.constantFrom(128, 129, 256, 257, 512, 513, 1024, 1025));

const data = fc
  .record({ type: fc.integer({ min: 1, max: ARRAY_TYPES.length - 1 }), length: lengths, seed: fc.nat(2) })
  .chain(({ type, length, seed }) =>
    fc.record({
      type: fc.constant(ARRAY_TYPES[type]),
      fromSequence: fc.boolean(),
      start: u32,
      byteLength: fc.constant(length * ELEMENT_BYTES[type]),
      bytes: fc.constant(noise(length * ELEMENT_BYTES[type], seed)),
    }),
  );

const VALUES: Record<Wire, fc.Arbitrary<unknown>> = {
  i32: fc.integer(),
  u32,
  object: u32,
  f32: fc.float(),
  f64: fc.double(),
  bool: fc.boolean(),
  string: text,
  json: fc.json({ maxDepth: 2 }).map((json) => JSON.parse(json)),
  data: fc.option(data),
  image: fc.record({
    source: text,
    width: u32,
    height: u32,
    depth: u32,
    format: u32,
    type: u32,
    bytes: fc.option(lengths.map((length) => noise(length, 1))),
  }),
};

function recordOf(fn: GlFunction) {
  const least = fn.params.filter(({ optional }) => !optional).length;
  const args = fc.tuple(...fn.params.map(({ wire }) => VALUES[wire]));
  return fc.record({
    fn: fc.constant(fn),
    args: fc.tuple(args, fc.integer({ min: least, max: fn.params.length })).map(([all, count]) => all.slice(0, count)),
    result: fn.result ? VALUES[fn.result.wire] : fc.constant(undefined),
  }) as fc.Arbitrary<Written>;
}

// `@context` has to name a context that the manifest describes, and `@create` may come once for each.
const anyRecord = FUNCTIONS.filter(({ name }) => name !== '@context' && name !== '@create').map(recordOf);

function comparable({ fn, args, result }: Written) {
  const plain = (wire: Wire | undefined, value: Value | undefined) => {
    if (!value || (wire !== 'data' && wire !== 'image')) return value;
    const { bytes, ...fields } = value as Data | Image;
    return { ...fields, bytes: bytes && Buffer.from(bytes).toString('base64') };
  };
  return [
    FUNCTIONS.indexOf(fn),
    args.map((value, at) => plain(fn.params[at].wire, value)),
    plain(fn.result?.wire, result),
  ];
}

async function expectRoundTrip(snapshot: Written[], calls: Written[]) {
  const file = await writeCapture(snapshot, calls);
  const { tape, callCount } = openCapture(file);
  const read = Array.from({ length: tape.length }, (_, position) => tape.recordAt(position));
  expect(read.map(comparable)).toEqual([...snapshot, ...calls].map(comparable));
  expect(tape.snapshotLength).toBe(snapshot.length);
  expect(callCount).toBe(calls.filter(({ fn }) => !fn.name.startsWith('@')).length);
  return file;
}

test('every value of random records comes back', async () => {
  const records = fc.array(fc.oneof(...anyRecord), { maxLength: 40, size: 'max' });
  await fc.assert(
    fc.asyncProperty(records, records, async (snapshot, calls) => void (await expectRoundTrip(snapshot, calls))),
    { seed: SEED, numRuns: 100 },
  );
});

test("every overload comes back as itself, in a stream of several of the writer's chunks", async () => {
  const calls = fc.sample(fc.tuple(...anyRecord), { seed: SEED, numRuns: 15 }).flat();
  await expectRoundTrip([], calls);
});

test('payloads come back from several packs, and equal ones are stored once', async () => {
  const megabytes = [3, 3, 9, 3];
  const uploads = [...megabytes.entries(), [0, 3], [2, 9]].map(([seed, size]) =>
    upload(noise(size * 2 ** 20 + 1, seed)),
  );
  const file = await expectRoundTrip(uploads.slice(0, 2), uploads.slice(2));
  expect(Math.floor(file.length / 2 ** 20)).toBe(18);
});

test("the page's own text comes back in the manifest", async () => {
  await fc.assert(
    fc.asyncProperty(text, text, async (title, label) => {
      const description = {
        page: { url: '', title, userAgent: '' },
        labels: [[1, label]],
        notes: [{ message: label }],
      };
      expect(openCapture(await writeCapture([], [], description)).manifest).toMatchObject(description);
    }),
    { seed: SEED, numRuns: 30 },
  );
});
