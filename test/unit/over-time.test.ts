import fc from 'fast-check';
import { expect, test } from 'vitest';
import { steadyRises } from '../../analysis/checks/model/growth.ts';
import { oddFrames, shareStandingOut } from '../../analysis/frames/glitches.ts';
import { isSlow } from '../../analysis/frames/remarks.ts';

const every = (step, from, to) => Array.from({ length: Math.ceil((to - from) / step) }, (_, n) => from + n * step);
const SEEDED = { seed: 18, numRuns: 300 };

test('a leak at any pace is steady, after any burst of loading', () => {
  const cases = fc.tuple(fc.integer({ min: 2, max: 40 }), fc.integer({ min: 4, max: 30 }), fc.nat(5));
  fc.assert(
    fc.property(cases, ([step, times, burst]) => {
      const leak = every(step, burst + step, burst + step * (times + 1));
      expect(steadyRises([...every(1, 0, burst), ...leak], burst + step * (times + 1))).toEqual(
        expect.arrayContaining(leak),
      );
    }),
    SEEDED,
  );
});

test('an uneven leak is steady', () => {
  expect(steadyRises([3, 9, 30, 34, 51, 77, 80, 101], 120)).toHaveLength(8);
});

test('growth that has stopped, slows down or has just begun is not', () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 20 }), fc.integer({ min: 1, max: 30 }), (step, times) => {
      expect(steadyRises(every(step, 0, step * times), step * (times + 1))).toEqual([]);
    }),
    SEEDED,
  );
  expect(steadyRises([0, 2, 4, 7, 11, 18, 30, 50, 85], 120)).toEqual([]);
  expect(steadyRises([114, 116, 118], 120)).toEqual([]);
});

/** A white square on black. */
function pictureWith(x, isThere = true) {
  const words = new Uint32Array(96 * 32).fill(0xff000000);
  for (let row = 8; isThere && row < 20; row++) words.fill(0xffffffff, row * 96 + x, row * 96 + x + 12);
  return { width: 96, height: 32, pixels: new Uint8Array(words.buffer) };
}

const oddAmong = (pictures) =>
  oddFrames(
    pictures.map(
      (own, n) => pictures[n - 1] && pictures[n + 1] && shareStandingOut(pictures[n - 1], own, pictures[n + 1]),
    ),
  );

test('a blink stands out of a moving picture, and motion or a cut does not', () => {
  fc.assert(
    fc.property(fc.nat(4), fc.integer({ min: 1, max: 13 }), (speed, at) => {
      const frames = every(1, 0, 15);
      expect(oddAmong(frames.map((n) => pictureWith(n * speed, n !== at)))).toEqual([at]);
      expect(oddAmong(frames.map((n) => pictureWith(n * speed, n < at)))).toEqual([]);
    }),
    SEEDED,
  );
  expect(oddAmong(every(1, 0, 6).map((n) => pictureWith(n * 15)))).toEqual([]);
});

test("the wait that follows a snapshot makes no slow frame, and the page's own work in that frame does", () => {
  const capture = { tape: { snapshotLength: 9 }, manifest: { notes: [] }, frameCount: 6 };
  const isSlowAt = (at, own) => {
    const frames = Array.from({ length: 6 }, () => ({ ms: 38, busyMs: 38, gpuMs: 29, links: [] }));
    frames[0] = { gpuMs: 29, links: [] };
    Object.assign(frames[at], { ms: 102, busyMs: 102, ...own });
    return isSlow(capture, frames, at);
  };
  expect(isSlowAt(1, { gpuMs: 79 })).toBe(false);
  expect([isSlowAt(2, { gpuMs: 79 }), isSlowAt(1, { gpuMs: 79, links: [{}] }), isSlowAt(1, {})]).toEqual([
    true,
    true,
    true,
  ]);
});
