import { diffArrays } from 'diff';

/** Places in two lists. -1 is on the side that lacks the item. */
export type Pair = [a: number, b: number];

/** The search takes time by the square of this. Lists that differ in more are paired by coarser keys, or in order. */
const MOST_EDITS = 1500;

const range = (from: number, to: number): number[] => Array.from({ length: to - from }, (_, n) => from + n);

function pairUp(a: number[], b: number[], levels: [string[], string[]][], pairs: Pair[]): void {
  const [level, ...coarser] = levels;
  if (!level || a.length === 0 || b.length === 0) {
    for (const at of a) pairs.push([at, -1]);
    for (const at of b) pairs.push([-1, at]);
    return;
  }
  const [keysA, keysB] = [a.map((at) => level[0][at]), b.map((at) => level[1][at])];
  const runs = diffArrays(keysA, keysB, { maxEditLength: MOST_EDITS });
  if (!runs && coarser.length > 0) {
    pairUp(a, b, coarser, pairs);
    return;
  }
  if (!runs) {
    for (let n = 0; n < Math.max(a.length, b.length); n++) {
      if (keysA[n] === keysB[n]) pairs.push([a[n], b[n]]);
      else pairUp(a.slice(n, n + 1), b.slice(n, n + 1), [], pairs);
    }
    return;
  }
  let [fromA, fromB, atA, atB] = [0, 0, 0, 0];
  const pairGap = (): void => pairUp(a.slice(fromA, atA), b.slice(fromB, atB), coarser, pairs);
  for (const { added, removed, count } of runs) {
    if (added) atB += count;
    else if (removed) atA += count;
    else {
      pairGap();
      for (let n = 0; n < count; n++) pairs.push([a[atA++], b[atB++]]);
      [fromA, fromB] = [atA, atB];
    }
  }
  pairGap();
}

/** Pairs the items whose `exact` keys agree, and between those, the items whose `rough` keys do. */
export function align(exact: [string[], string[]], rough: [string[], string[]]): Pair[] {
  const [a, b] = rough;
  // Two runs of one page mostly make the same calls with other numbers, and then no call has moved.
  if (a.length === b.length && a.every((key, n) => key === b[n])) return a.map((_, n) => [n, n]);
  const pairs: Pair[] = [];
  pairUp(range(0, a.length), range(0, b.length), [exact, rough], pairs);
  return pairs;
}
