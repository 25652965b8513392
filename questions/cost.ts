import { outlineOf } from '../analysis/calls/outline.ts';
import { withPasses } from '../analysis/calls/pass-outline.ts';
import { passesOf } from '../analysis/calls/passes.ts';
import { countCosts } from '../analysis/cost/cost.ts';
import type { CostLine, CostSources } from '../analysis/cost/lines.ts';
import { paintLines, passLines, totalMilliseconds, totalsText } from '../analysis/cost/lines.ts';
import type { MemoryUse } from '../analysis/cost/memory.ts';
import { memoryUseName, memoryUses } from '../analysis/cost/memory.ts';
import { methodText, SOFTWARE_WARNING, timingCaveats } from '../analysis/cost/timings.ts';
import { listPaints } from '../analysis/images/paint-targets.ts';
import type { Subject } from '../analysis/subjects/subject.ts';
import { subjectField } from '../analysis/subjects/subjects.ts';
import type { Ref } from '../core/format/capture.ts';
import { byteSize, grouped } from '../core/text/numbers.ts';
import { callOption, chooseCall, cursorAt } from './choosing/call.ts';
import { oneOf } from './definition/kinds.ts';
import { type Caveats, defineQuestion } from './definition/question.ts';
import type { Alignment } from './formatting/columns.ts';
import { alignColumns } from './formatting/columns.ts';

export interface CostFigures {
  /** In a replay on this machine. */
  ms: number;
  triangles: number;
  /** The calls that lead up to it and bind something, change a setting or set a uniform. */
  stateChanges: number;
  /** What the calls that lead up to it send to buffers and textures. */
  uploadedBytes: number;
}

export interface PaintCostJson extends CostFigures {
  call: number;
  context: number;
  frame: number;
  name: string;
  /** Of a draw. */
  subject?: Subject;
}

export interface CostAnswer {
  /** `clock`: there are no timer queries, so each call was waited for. */
  timing: { method: 'queries' | 'clock'; renderer: string; isSoftware: boolean };
  /** It also counts what follows the last draw. */
  totals: CostFigures & { draws: number; memoryBytes: number };
  /** The call just after which `memory` is taken. */
  call: number;
  draws: PaintCostJson[];
  /** Clears and blits. */
  clears: PaintCostJson[];
  /** `call` is a pass's first draw, clear or blit, and `lastCall` its last. */
  passes: (PaintCostJson & { lastCall: number; draws: number })[];
  /** The largest first. A null object is the canvas. */
  memory: { context: number; object: Ref | null; summary: string; bytes: number }[];
}

interface MeasuredCost extends Caveats {
  sources: Required<CostSources>;
  paints: CostLine[];
  passes: CostLine[];
  call: number;
  memory: (MemoryUse & { context: number })[];
}

const SORT_KEYS = {
  call: ({ first }: CostLine) => -first,
  ms: ({ milliseconds = 0 }: CostLine) => milliseconds,
  triangles: ({ triangles }: CostLine) => triangles,
  uploads: ({ uploadedBytes }: CostLine) => uploadedBytes,
};
type Order = keyof typeof SORT_KEYS;

const ROWS_SHOWN = 15;

const sorted = (lines: CostLine[], order: Order): CostLine[] =>
  lines.toSorted((a, b) => SORT_KEYS[order](b) - SORT_KEYS[order](a));

const memoryBytes = (memory: MemoryUse[]): number => memory.reduce((sum, { bytes }) => sum + bytes, 0);

/** A sum of times would otherwise show the noise of its last bits. */
const toMicroseconds = (milliseconds = 0): number => Number(milliseconds.toFixed(3));

function costJson({ sources, paints, passes, call, memory }: MeasuredCost): CostAnswer {
  const { capture, costs, timings } = sources;
  const { method, renderer, isSoftware } = timings;
  const jsonOfLine = ({
    first,
    context,
    name,
    milliseconds,
    triangles,
    stateChanges,
    uploadedBytes,
  }: CostLine): PaintCostJson => ({
    ...{ call: first, context, frame: capture.frameOf(first), name },
    ...{ ms: toMicroseconds(milliseconds), triangles, stateChanges, uploadedBytes },
  });
  return {
    timing: { method, renderer, isSoftware },
    totals: { ms: toMicroseconds(totalMilliseconds(paints)), ...costs.total, memoryBytes: memoryBytes(memory) },
    call,
    draws: paints
      .filter(({ draws }) => draws > 0)
      .map((line) => ({ ...jsonOfLine(line), ...subjectField(capture, line.first) })),
    clears: paints.filter(({ draws }) => draws === 0).map(jsonOfLine),
    passes: passes.map((pass) => ({ ...jsonOfLine(pass), lastCall: pass.last, draws: pass.draws })),
    memory: memory.map(({ context, ref, summary, bytes }) => ({ context, object: ref, summary, bytes })),
  };
}

/** Each row ends with its name, the one cell that is set to the left. */
function table<Item>(heading: string[], items: Item[], cellsOf: (item: Item) => string[]): string[] {
  if (items.length === 0) return [];
  const alignments = heading.map((_, n): Alignment => (n < heading.length - 1 ? 'right' : 'left'));
  const hidden = items.length - ROWS_SHOWN;
  const rows = alignColumns([heading, ...items.slice(0, ROWS_SHOWN).map(cellsOf)], alignments);
  return ['', ...rows, ...(hidden > 0 ? [`… and ${grouped(hidden)} more; --json lists them all.`] : [])];
}

function costLines({ sources, paints, passes, call, memory }: MeasuredCost, order: Order): string[] {
  const heading = ['Call', 'ms', 'Triangles', 'State', 'Uploads'];
  const figures = ({ first, milliseconds = 0, triangles, stateChanges, uploadedBytes }: CostLine): string[] => [
    String(first),
    milliseconds.toFixed(3),
    grouped(triangles),
    grouped(stateChanges),
    byteSize(uploadedBytes),
  ];
  return [
    `${totalsText(sources, totalMilliseconds(paints))}.`,
    ...(paints.length > 0 ? [`${methodText(sources.timings)}.`] : []),
    ...(sources.timings.isSoftware ? [SOFTWARE_WARNING] : []),
    ...table([...heading, 'Draw'], sorted(paints, order), (line) => [...figures(line), line.name]),
    ...table([...heading, 'Draws', 'Pass'], sorted(passes, order), (line) => [
      ...figures(line),
      grouped(line.draws),
      line.name,
    ]),
    ...table(['Memory', 'Object'], memory, (use) => [byteSize(use.bytes), `${memoryUseName(use)}: ${use.summary}`]),
    '',
    `${byteSize(memoryBytes(memory))} of memory after call ${call}, going by the formats.`,
  ];
}

export const cost = defineQuestion({
  name: 'cost',
  description: 'Give the time, triangles and uploads of each draw and pass, and the memory of each object',
  options: {
    call: {
      ...callOption,
      description: 'take the memory just after this call (default: the last that drew to a canvas)',
    },
    sort: {
      kind: oneOf(Object.keys(SORT_KEYS) as Order[]),
      placeholder: 'order',
      description: 'call, or the most first by ms, triangles or uploads (default: call, but ms for the tables)',
    },
  },
  needsBrowser: true,
  async answer(opened, { sort = 'call', ...asked }): Promise<MeasuredCost> {
    const { capture } = opened;
    const { call, context } = chooseCall(capture, asked);
    const timings = await opened.replay((replay) => replay.timings());
    const outline = withPasses(capture, outlineOf(capture), passesOf(capture, listPaints(capture)));
    const sources = { capture, outline, costs: await opened.run('Counting', countCosts(capture)), timings };
    const cursor = await opened.run('Adding up the memory', cursorAt(capture, call));
    const memory = capture.manifest.contexts
      .flatMap((_, id) => memoryUses(cursor, id).map((use) => ({ ...use, context: id })))
      .sort((a, b) => b.bytes - a.bytes);
    return {
      sources,
      paints: sorted(paintLines(sources), sort),
      passes: sorted(passLines(sources), sort),
      call,
      memory,
      caveats: [...(await opened.replay((replay) => replay.footing(context, call))), ...timingCaveats(timings)],
    };
  },
  json: costJson,
  text: (measured, { asked }) => costLines(measured, asked.sort ?? 'ms'),
  tool: {
    advice:
      'Pass sort "ms" to get the slowest first. Each call times the capture anew, so such an order can change between pages.',
    paged: { lists: ['draws', 'clears', 'passes', 'memory'], limit: 30 },
  },
});
