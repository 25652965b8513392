// Whether a count goes on growing, or levels off as a cache's does.

const LEAST_RISES = 3;

const meanOf = (numbers: number[]): number => numbers.reduce((sum, each) => sum + each, 0) / numbers.length;

/**
 * `rises` are the frames that end with more objects alive than any before, in order. Gives those that count, or none
 * if the growth has stopped or is slowing down.
 */
export function steadyRises(rises: number[], frameCount: number): number[] {
  // A page makes much in its first frames, one after another, and only then goes on at its own pace.
  const loaded = rises.findIndex((frame, n) => frame !== rises[0] + n);
  const later = loaded > 1 ? rises.slice(loaded) : rises;
  if (later.length < LEAST_RISES) return [];
  const gaps = later.slice(1).map((frame, n) => frame - later[n]);
  const wait = frameCount - later[later.length - 1];
  const [early, late] = [gaps.slice(0, gaps.length >> 1), gaps.slice(gaps.length >> 1)];
  const longest = gaps.reduce((most, gap) => Math.max(most, gap));
  const goesOn = wait <= 1.5 * longest && meanOf(late) <= 2.5 * meanOf(early);
  // A few rises at the very end are something that has just begun to load.
  return goesOn && frameCount - later[0] >= frameCount / 3 ? later : [];
}
