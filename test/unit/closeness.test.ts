import fc from 'fast-check';
import { expect, test } from 'vitest';
import { areCloseOnAverage, areNumbersClose, whereFar } from '../../analysis/diff/closeness.ts';

const SIZE = 96;
const RUNS = { seed: 14, numRuns: 30 };

type Shade = (x: number, y: number) => number;

function picture(shade: Shade, size = SIZE) {
  const values = new Uint8Array(size * size * 4).fill(255);
  for (let at = 0; at < size * size; at++) values[at * 4 + 1] = shade(at % size, Math.floor(at / size));
  return { width: size, height: size, values };
}

const squares: Shade = (x, y) => 60 + 30 * (((x >> 3) + (y >> 3)) & 1);
const withBox = (left: number, top: number, width: number, height: number, by: number) =>
  picture((x, y) => squares(x, y) + (x >= left && x < left + width && y >= top && y < top + height ? by : 0));
const corner = fc.nat(SIZE - 42);

test('rounding everywhere, and a few stray pixels, are close', () => {
  fc.assert(
    fc.property(fc.infiniteStream(fc.integer({ min: -2, max: 2 })), fc.nat(96), (errors, stray) => {
      const rounded = picture((x, y) => ((y * SIZE + x) % 397 === stray ? 255 : squares(x, y) + errors.next().value));
      expect(whereFar(picture(squares), rounded)).toBeUndefined();
    }),
    RUNS,
  );
});

test.each([
  ['a bright speck', 2, 2, 120],
  ['a small object', 3, 3, -50],
  ['a patch of another colour', 8, 8, 10],
  ['a tinted area', 16, 16, 4],
  ['a line across', 42, 1, 120],
  ['a line down', 1, 42, 120],
])('%s is found, wherever it is and whichever side has it', (_, width, height, by) => {
  fc.assert(
    fc.property(corner, corner, fc.boolean(), (left, top, isFirst) => {
      const sides = [picture(squares), withBox(left, top, width, height, by)];
      const { x, y } = whereFar(sides[Number(isFirst)], sides[Number(!isFirst)]);
      expect([x >= left, x < left + width, y >= top, y < top + height]).toEqual([true, true, true, true]);
    }),
    RUNS,
  );
});

test('in a large picture a faint patch has to be larger, and a strong one does not', () => {
  const plain = picture(() => 100, 800);
  const isClose = (side: number, by: number) =>
    !whereFar(
      plain,
      picture((x, y) => (x < side && y < side ? 100 + by : 100), 800),
    );
  expect([isClose(8, 10), isClose(16, 10), isClose(3, 50)]).toEqual([true, false, false]);
});

test('a shift of one pixel is not close, though every difference is thin', () => {
  const shifted = picture((x, y) => squares(x + 1, y));
  expect(whereFar(picture(squares), shifted)).toBeDefined();
});

test('a single pixel has to be near, and sizes have to agree', () => {
  const [dark, near, light] = [100, 102, 110].map((shade) => picture(() => shade, 1));
  expect([near, light, picture(() => 100, 2)].map((other) => !whereFar(dark, other))).toEqual([true, false, false]);
});

test('floats go by their size, and integers are exact', () => {
  const areClose = (List, a: number, b: number) => areNumbersClose(List.of(a), List.of(b));
  const pairs = [
    [1000, 1003, true],
    [1000, 1100, false],
    [0, 0.001, true],
    [0.5, -0.5, false],
    [Number.NaN, Number.NaN, true],
    [Number.NaN, 0, false],
    [Infinity, 3e38, false],
  ] as const;
  expect(pairs.map(([a, b]) => [a, b, areClose(Float32Array, a, b)])).toEqual(pairs);
  expect(areClose(Uint32Array, 7, 8)).toBe(false);
});

test('on average, a patch is no difference and a tint is', () => {
  const others = [withBox(0, 0, 8, 8, 100), withBox(0, 0, SIZE, SIZE, 10)];
  expect(others.map((other) => areCloseOnAverage(picture(squares), other))).toEqual([true, false]);
});
