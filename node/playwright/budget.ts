import { type FrameFacts, findFrameFacts } from '../../analysis/frames/frame-facts.ts';
import { linkedText } from '../../analysis/frames/remarks.ts';
import type { Capture } from '../../core/format/capture.ts';
import { runToEnd } from '../../core/steps/steps.ts';
import { plural } from '../../core/text/numbers.ts';
import { anyAmount } from '../../questions/definition/kinds.ts';
import { checkOptions } from '../check-options.ts';

/** The most that any one frame may have. */
export interface Budget {
  draws?: number;
  triangles?: number;
  /** Calls that bind something, change a setting or set a uniform. */
  stateChanges?: number;
  uploadedBytes?: number;
  /** Of the buffers, textures and renderbuffers that are alive at its end. */
  memoryBytes?: number;
  /** Programs that are linked after the page has settled. This one counts the whole capture. */
  lateLinks?: number;
}

const NOUNS = {
  draws: 'draw',
  triangles: 'triangle',
  stateChanges: 'state change',
  uploadedBytes: 'uploaded byte',
  memoryBytes: 'live byte',
};
const FRAME_KEYS = Object.keys(NOUNS) as (keyof typeof NOUNS)[];
const KEYS: (keyof Budget)[] = [...FRAME_KEYS, 'lateLinks'];
const LIMITS = Object.fromEntries(KEYS.map((key) => [key, { kind: anyAmount }]));
const MOST_NAMED = 5;

function lateLinkLines(capture: Capture, frames: FrameFacts[], limit = Number.POSITIVE_INFINITY): string[] {
  const late = frames.flatMap(({ links }) => links.filter(({ isLate }) => isLate));
  if (late.length <= limit) return [];
  const named = late
    .slice(0, MOST_NAMED)
    .map((link) => `  Frame ${capture.frameOf(link.call)} links ${linkedText(capture, link)}.`);
  return [`The capture has ${plural(late.length, 'late link')}, and the budget is ${limit}.`, ...named];
}

/** A sentence for each limit that is passed. */
export function overspending(capture: Capture, budget: Budget): string[] {
  const limits = checkOptions('toStayWithinBudget()', budget, LIMITS);
  if (KEYS.every((key) => limits[key] === undefined))
    throw new TypeError(`toStayWithinBudget() needs at least one of ${KEYS.join(', ')}.`);
  const frames = runToEnd(findFrameFacts(capture));
  const lines = FRAME_KEYS.flatMap((key) => {
    const limit = limits[key] ?? Number.POSITIVE_INFINITY;
    const over = frames.filter((counts) => counts[key] > limit);
    if (over.length === 0) return [];
    const worst = over.reduce((most, counts) => (counts[key] > most[key] ? counts : most));
    const others = over.length > 1 ? ` It is the worst of ${plural(over.length, 'frame')} that are over.` : '';
    return `Frame ${worst.frame} has ${plural(worst[key], NOUNS[key])}, and the budget is ${limit}.${others}`;
  });
  return [...lines, ...lateLinkLines(capture, frames, limits.lateLinks)];
}
