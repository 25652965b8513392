import type { Capture } from '../../core/format/capture.ts';
import { byteSize, plural } from '../../core/text/numbers.ts';
import type { Outline } from '../calls/outline.ts';
import { drawnText } from '../subjects/subjects.ts';
import { refText } from '../values/tokens.ts';
import type { Costs, Counts, PaintCost } from './cost.ts';
import { addCounts, noCounts } from './cost.ts';
import type { Timings } from './timings.ts';

/** A row of the cost of a capture: one draw, clear or blit, or a pass of them. */
export interface CostLine extends Counts {
  /** Safe to print. */
  name: string;
  first: number;
  last: number;
  context: number;
  /** Left out until the capture has been timed. */
  milliseconds?: number;
}

/** What the lines are made from. `outline` has the passes. */
export interface CostSources {
  capture: Capture;
  outline: Outline;
  costs: Costs;
  timings?: Timings;
}

function objectText(capture: Capture, id: number): string | undefined {
  const ref = capture.ref(id);
  return ref ? refText(ref) : undefined;
}

function lineOf({ outline, timings }: CostSources, paints: PaintCost[], subject: string): CostLine {
  const [{ call: first, context }] = paints;
  const section = outline.sections[outline.sectionOf[first]];
  const line: CostLine = {
    ...noCounts(),
    name: section?.kind === 'group' ? `${section.name}: ${subject}` : subject,
    first,
    last: paints[paints.length - 1].call,
    context,
    milliseconds: timings && paints.reduce((sum, { call }) => sum + (timings.milliseconds.get(call) ?? 0), 0),
  };
  for (const paint of paints) addCounts(line, paint);
  return line;
}

export function paintLines(sources: CostSources): CostLine[] {
  const { capture, costs } = sources;
  return costs.paints.map((paint) => {
    const { name } = capture.tape.functionAt(capture.positionOf(paint.call));
    const drawn = drawnText(capture, paint.call) || objectText(capture, paint.program);
    return lineOf(sources, [paint], drawn ? `${name} ${drawn}` : name);
  });
}

/** Joins the paints that follow one another to one framebuffer, within one section of the outline. */
export function passLines(sources: CostSources): CostLine[] {
  const { capture, costs, outline } = sources;
  const keyOf = ({ call, context, framebuffer }: PaintCost): string =>
    `${outline.sectionOf[call]} ${context} ${framebuffer}`;
  const passes: PaintCost[][] = [];
  for (const [n, paint] of costs.paints.entries()) {
    if (n === 0 || keyOf(paint) !== keyOf(costs.paints[n - 1])) passes.push([]);
    passes[passes.length - 1].push(paint);
  }
  return passes.map((paints) => lineOf(sources, paints, objectText(capture, paints[0].framebuffer) ?? 'Canvas'));
}

export const totalMilliseconds = (lines: CostLine[]): number =>
  lines.reduce((sum, { milliseconds = 0 }) => sum + milliseconds, 0);

/** Such as "2 frames: 34 draws, …". */
export function totalsText({ capture, costs }: CostSources, milliseconds: number | undefined): string {
  const { draws, triangles, stateChanges, uploadedBytes } = costs.total;
  const parts = [
    plural(draws, 'draw'),
    plural(triangles, 'triangle'),
    plural(stateChanges, 'state change'),
    `${byteSize(uploadedBytes)} uploaded`,
    ...(milliseconds === undefined ? [] : [`${milliseconds.toFixed(2)} ms`]),
  ];
  return `${plural(capture.frameCount, 'frame')}: ${parts.join(', ')}`;
}
