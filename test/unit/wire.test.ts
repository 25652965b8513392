import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decode, encode } from '../../node/replay-host/wire.ts';

const carried = (value) => decode(Buffer.concat(encode(value)));

test('any plain value arrives as it was sent', () => {
  const values = fc.anything({ withTypedArray: true, withMap: true, withSet: true, withUnicodeString: true });
  fc.assert(
    fc.property(values, (value) => void expect(carried(value)).toEqual(value)),
    { seed: 1, numRuns: 500 },
  );
});

test('numbers that JSON loses, parts of arrays and odd keys arrive too', () => {
  const value = {
    numbers: [Number.NaN, -0, -1, 0.1, Math.fround(0.1), 2 ** 29 - 1, 2 ** 29, 2 ** 32 - 1, Number.NEGATIVE_INFINITY],
    views: [Uint8Array.of(1, 2, 3, 4).subarray(1), Float64Array.of(1, Number.NaN, 3).subarray(1, 2)],
    absent: undefined,
  };
  expect(carried(value)).toStrictEqual(value);
  expect(JSON.stringify(carried(JSON.parse('{"__proto__":{"a":1},"b":2}')))).toBe('{"__proto__":{"a":1},"b":2}');
  expect(() => encode({ when: new Date() })).toThrow(/Date/);
});
