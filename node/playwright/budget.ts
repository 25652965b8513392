import { addCounts, type Counts, countCosts, noCounts } from '../../analysis/cost/cost.ts';
import type { Capture } from '../../core/format/capture.ts';
import { runToEnd } from '../../core/steps/steps.ts';
import { plural } from '../../core/text/numbers.ts';
import { anyAmount } from '../../questions/definition/kinds.ts';
import { checkOptions } from '../check-options.ts';

/** The most that any one frame may have. */
export type Budget = Partial<Counts>;

const NOUNS: Record<keyof Counts, string> = {
  draws: 'draw',
  triangles: 'triangle',
  stateChanges: 'state change',
  uploadedBytes: 'uploaded byte',
};
const KEYS = Object.keys(NOUNS) as (keyof Counts)[];
const LIMITS = Object.fromEntries(KEYS.map((key) => [key, { kind: anyAmount }]));

/** A call counts with the draw or clear that follows it, and whatever follows the last with the last frame. */
function countsByFrame(capture: Capture): Counts[] {
  const { paints, total } = runToEnd(countCosts(capture));
  const frames = Array.from({ length: Math.max(1, capture.frameCount) }, noCounts);
  for (const paint of paints) addCounts(frames[capture.frameOf(paint.call)], paint);
  for (const key of KEYS) frames[frames.length - 1][key] += frames.reduce((left, each) => left - each[key], total[key]);
  return frames;
}

/** A sentence for each limit that a frame passes. */
export function overspending(capture: Capture, budget: Budget): string[] {
  const limits = checkOptions('toStayWithinBudget()', budget, LIMITS);
  if (KEYS.every((key) => limits[key] === undefined))
    throw new TypeError(`toStayWithinBudget() needs at least one of ${KEYS.join(', ')}.`);
  const frames = countsByFrame(capture);
  return KEYS.flatMap((key) => {
    const limit = limits[key] ?? Number.POSITIVE_INFINITY;
    const over = frames.filter((counts) => counts[key] > limit);
    if (over.length === 0) return [];
    const worst = over.reduce((most, counts) => (counts[key] > most[key] ? counts : most));
    const others = over.length > 1 ? ` It is the worst of ${plural(over.length, 'frame')} that are over.` : '';
    return `Frame ${frames.indexOf(worst)} has ${plural(worst[key], NOUNS[key])}, and the budget is ${limit}.${others}`;
  });
}
