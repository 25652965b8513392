// Finds by replay what a picture does without, though the dependencies say that it might matter.

import { blanked } from '../../analysis/trim/blank.ts';
import type { Slice } from '../../analysis/trim/slice.ts';
import { paints } from '../../core/api/functions.ts';
import type { Tape } from '../../core/format/tape.ts';

export interface Reduction {
  tape: Tape;
  /** The position that always stays. */
  chosen: number;
  /** On the clock of `performance.now`. */
  until: number;
  /** Leaves out what these positions do not depend on. */
  prune(positions: number[]): Slice;
  passes(cut: Slice): boolean;
  /** Leaves the state and the data of the paints that stay. */
  paintsOnly: boolean;
}

/**
 * Drops ever smaller runs of calls, or their data, for as long as the cut passes. It gives the cut after each kind of
 * dropping, the smallest first. `isMinimal`: it has tried all that is left in that one.
 */
export function* reduce(
  first: Slice,
  { tape, chosen, until, prune, passes, paintsOnly }: Reduction,
): Generator<void, { cuts: Slice[]; isMinimal: boolean }> {
  let cut = first;
  const cuts: Slice[] = [];
  const isPaint = (position: number): boolean => paints(tape.functionAt(position));
  const hasData = (position: number): boolean => !cut.unread.has(position) && !!blanked(tape.recordAt(position));
  const isOptional = (position: number): boolean =>
    ['state', 'uniform', 'bind', 'upload', 'copy', 'event'].includes(tape.functionAt(position).category) &&
    tape.functionAt(position).name !== '@create';
  const without = (run: Set<number>): Slice => {
    const { kept, unread } = prune(cut.kept.filter((position) => !run.has(position)));
    return { kept, unread: new Set([...cut.unread, ...unread]) };
  };
  const withoutData = (run: Set<number>): Slice => ({ kept: cut.kept, unread: new Set([...cut.unread, ...run]) });
  // A paint takes all that it alone needs with it, so paints go first.
  for (const [isCandidate, change] of [
    [isPaint, without],
    [hasData, withoutData],
    [isOptional, without],
  ] as const) {
    const runs = [cut.kept.filter((position) => position !== chosen && isCandidate(position))];
    for (const whole of runs) {
      const left = new Set(cut.kept);
      const run = whole.filter((position) => left.has(position));
      if (run.length === 0) continue;
      if (performance.now() > until) return { cuts: [cut, ...cuts], isMinimal: false };
      const smaller = change(new Set(run));
      if (passes(smaller)) cut = smaller;
      else if (run.length > 1) runs.push(run.slice(0, run.length >> 1), run.slice(run.length >> 1));
      yield;
    }
    cuts.unshift(cut);
    if (paintsOnly) return { cuts, isMinimal: false };
  }
  return { cuts, isMinimal: true };
}
