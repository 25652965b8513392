import type { SubDraw } from '../analysis/draws/draw-call.ts';
import type { DrawFigures, DrawInspection, DrawProblem, InspectionService } from '../analysis/mesh/inspection.ts';
import { rowPages } from '../analysis/mesh/table/columns.ts';
import { meshCsv } from '../analysis/mesh/table/csv.ts';
import { meshJson } from '../analysis/mesh/table/json.ts';
import type { OutputColumn } from '../analysis/shaders/vertex-variants.ts';
import type { AttributeJson } from '../analysis/state/state.ts';
import type { Capture } from '../core/format/capture.ts';
import { printable } from '../core/text/printable.ts';
import { chooseDraw, drawOption } from './choosing/call.ts';
import { answerWithCaveats, caveatLines, linesWithCaveats } from './definition/caveats.ts';
import { OUTPUT_FLAGS } from './definition/file-options.ts';
import { outputFile, toggle, wholeNumber } from './definition/kinds.ts';
import type { Asked } from './definition/options.ts';
import { COMMAND_ONLY } from './definition/options.ts';
import type { ReplayableCapture, Terminal } from './definition/question.ts';
import { defineQuestion } from './definition/question.ts';
import type { JsonNumber } from './formatting/json-number.ts';
import { meshPage } from './formatting/mesh-page.ts';
import { problemLines } from './formatting/mesh-summary.ts';
import { meshTable } from './formatting/mesh-table.ts';
import { WholeText } from './formatting/whole-text.ts';

type ByRow = (JsonNumber[] | null)[];

export interface MeshAnswer {
  call: number;
  context: number;
  name: string;
  mode: string;
  indexType: string | null;
  instance: number;
  figures: DrawFigures;
  problems: DrawProblem[];
  subDraws: (SubDraw & { subDraw: number; firstRow: number; rows: number })[];
  /** By row: the vertex number. Null for a restart or a missing index. */
  indices: (number | null)[];
  /** The vertex numbers of each, a triangle's in the order that decides its facing. */
  primitives: number[][];
  facing: ('front' | 'back' | null)[];
  attributes: (AttributeJson & { name: string; locationFrom: string | null; effectiveStride: number; values: ByRow })[];
  clipPositions: ByRow;
  outputs: (OutputColumn & { values: ByRow })[];
  markedRows: { row: number; marks: string[] }[];
  markedPrimitives: { primitive: number; marks: string[] }[];
}

interface InspectedDraw {
  capture: Capture;
  inspection: DrawInspection;
  /** The rows stay in the replay until they are asked for, since a draw may have millions. */
  service: Pick<InspectionService, 'vertexRows'>;
}

const ROWS_SHOWN = 40;
const number = { kind: wholeNumber(0), placeholder: 'number' };

const options = {
  call: drawOption,
  instance: { ...number, description: 'this instance (default: 0)' },
  subDraw: { ...number, description: 'only this draw of a multi-draw (default: all, one after another)' },
  csv: { kind: toggle, description: 'print every row as CSV, for a spreadsheet', conflicts: 'json', ...COMMAND_ONLY },
  from: {
    kind: wholeNumber(0),
    placeholder: 'row',
    description: "the table's first row (default: 0)",
    ...COMMAND_ONLY,
  },
  rows: {
    kind: wholeNumber(1),
    placeholder: 'count',
    description: `how many rows the table shows (default: ${ROWS_SHOWN})`,
    ...COMMAND_ONLY,
  },
  output: {
    kind: outputFile,
    flags: OUTPUT_FLAGS,
    description: 'write to a file; .csv or .json at its end chooses the format',
    ...COMMAND_ONLY,
  },
} as const;

type MeshAsk = Asked<typeof options>;

async function inspect(opened: ReplayableCapture, { call, instance, subDraw }: MeshAsk): Promise<InspectedDraw> {
  const ask = { call: chooseDraw(opened.capture, call), instance, subDraw };
  return {
    capture: opened.capture,
    inspection: await opened.replay((replay) => replay.inspectDraw(ask)),
    service: { vertexRows: (...range) => opened.replay((replay) => replay.vertexRows(...range)) },
  };
}

function formatOf({ csv, output = '', from, rows }: MeshAsk, wantsJson: boolean): 'json' | 'csv' | 'table' {
  const named = wantsJson ? 'json' : csv ? 'csv' : /[^/\\]\.(\w+)$/.exec(output)?.[1].toLowerCase();
  if (named !== 'json' && named !== 'csv') return 'table';
  if (from === undefined && rows === undefined) return named;
  throw new Error(`--from and --rows are for the table: ${named.toUpperCase()} always has every row.`);
}

async function printMesh(opened: ReplayableCapture, asked: MeshAsk, terminal: Terminal): Promise<void> {
  const { output, from = 0, rows = ROWS_SHOWN } = asked;
  const format = formatOf(asked, terminal.wantsJson);
  const { answer, caveats } = await answerWithCaveats({ answer: inspect }, opened, asked);
  const { capture, inspection, service } = answer;
  const pieces = {
    json: () => meshJson(capture, inspection, rowPages(service, inspection), caveats),
    csv: () => meshCsv(inspection, rowPages(service, inspection)),
    async *table() {
      yield* meshTable(capture, service, inspection, { from, rows, columns: terminal.columns });
      for (const line of linesWithCaveats([], caveats)) yield `${printable(line)}\n`;
    },
  }[format]();
  // CSV has no place for them, and a file may never be read by a person.
  if (format === 'csv' || output)
    for (const line of [...problemLines(inspection), ...caveatLines(caveats)]) terminal.tell(line);
  await (output ? terminal.write(output, pieces) : terminal.printPieces(pieces));
  if (output) terminal.tell(`Wrote ${output}: the vertices of call ${inspection.ask.call}.`);
}

export const mesh = defineQuestion({
  name: 'mesh',
  description: "Give one draw's vertices: the vertex shader's inputs and outputs, and the primitives",
  options,
  needsBrowser: true,
  answer: inspect,
  async value({ capture, inspection, service }): Promise<MeshAnswer> {
    const json = new WholeText('mesh');
    for await (const piece of meshJson(capture, inspection, rowPages(service, inspection))) json.add(piece);
    return JSON.parse(json.text);
  },
  command: { run: (opened, asked, terminal) => opened.keepOpen(() => printMesh(opened, asked, terminal)) },
  tool: {
    advice: 'Rows are in the order of drawing. It gives the pointers and the problems too.',
    paged: { lists: ['rows'], limit: 30 },
    json: ({ capture, inspection, service }, asked) => meshPage(capture, inspection, service, asked),
  },
});
