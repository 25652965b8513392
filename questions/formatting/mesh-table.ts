import { inputsOf } from '../../analysis/draws/draw-setup.ts';
import { type DrawInspection, type InspectionService, ROW, type VertexRow } from '../../analysis/mesh/inspection.ts';
import {
  cornerRows,
  primitiveMarks,
  rowMarks,
  rowPages,
  type ValueColumn,
  valueColumns,
} from '../../analysis/mesh/table/columns.ts';
import type { Capture } from '../../core/format/capture.ts';
import { grouped, plural } from '../../core/text/numbers.ts';
import { printable } from '../../core/text/printable.ts';
import { type Alignment, alignColumns } from './columns.ts';
import { summaryOf } from './mesh-summary.ts';

export interface RowWindow {
  from: number;
  rows: number;
  /** The terminal's width. */
  columns?: number;
}

/** For a pipe or a file, which has no width of its own. */
const LINE_WIDTH = 160;
const FAULTS = [ROW.noIndex, ROW.outOfRange, ROW.notFinite];

/** Five digits, but a whole number in full. */
function shortNumber(value: number): string {
  if (Number.isInteger(value) && Math.abs(value) < 2 ** 32) return String(value);
  const size = Math.abs(value);
  const rounded = Number(value.toPrecision(5));
  return size < 1e-3 || size >= 1e5 ? rounded.toExponential() : String(rounded);
}

/** The heading, and then a cell for each row, with the components one under another. */
function valueCells({ name, components, valueIn }: ValueColumn, page: VertexRow[]): string[] {
  const cells = page.map((row) => {
    const missing = row.vertex === null ? '' : '?';
    return valueIn(row)?.slice(0, components).map(shortNumber) ?? Array(components).fill(missing);
  });
  return [printable(name), ...alignColumns(cells, Array(components).fill('right'), ' ')];
}

const widthOf = (cells: string[]): number => cells.reduce((most, { length }) => Math.max(most, length), 0) + 2;

/** Puts columns side by side for as long as they fit. */
function blocksOf(columns: string[][], room: number): string[][][] {
  const blocks: string[][][] = [[]];
  let used = 0;
  for (const cells of columns) {
    if (used > 0 && used + widthOf(cells) > room) {
      blocks.push([]);
      used = 0;
    }
    blocks[blocks.length - 1].push(cells);
    used += widthOf(cells);
  }
  return blocks;
}

/** A table that is too wide goes on below. A constant, or an instance's value, takes a line and not a column. */
function rowParagraphs(inspection: DrawInspection, page: VertexRow[], lineWidth: number): string[][] {
  const slots = inputsOf(inspection.setup);
  const columns = valueColumns(inspection).map((column) => valueCells(column, page));
  const shared = columns.filter((cells, n) => {
    const isPerVertex = !slots[n] || (slots[n].enabled.value && slots[n].divisor.value === 0);
    return !isPerVertex && new Set(cells.filter((_, line) => page[line - 1]?.vertex != null)).size === 1;
  });
  const first = page.findIndex(({ vertex }) => vertex !== null) + 1;
  const marks = page.map(({ flags }) => rowMarks(flags).join(', '));
  const keys = [
    ['Row', ...page.map(({ row }) => String(row))],
    ...(inspection.draw.isMulti ? [['Sub-draw', ...page.map(({ subDraw }) => String(subDraw))]] : []),
    ['Vertex', ...page.map(({ vertex }) => String(vertex ?? ''))],
    ...(marks.some(Boolean) ? [['Marks', ...marks]] : []),
  ];
  const room = keys.reduce((left, cells) => left - widthOf(cells), lineWidth);
  const ruled = columns.filter((cells) => !shared.includes(cells)).map((cells) => cells.map((cell) => `| ${cell}`));
  return [
    alignColumns(
      shared.map((cells) => ['In every row:', cells[0], cells[first]]),
      ['left', 'left', 'left'],
    ),
    ...blocksOf(ruled, room).map((block) =>
      alignColumns(
        keys[0].map((_, line) => [...keys, ...block].map((cells) => cells[line])),
        [...keys, ...block].map(([name], n): Alignment => (n < keys.length && name !== 'Marks' ? 'right' : 'left')),
      ),
    ),
  ];
}

/** Those primitives that the rows of a page complete. */
function primitiveLines(inspection: DrawInspection, page: VertexRow[]): string[] {
  const { corners, primitives, primitiveFlags, vertices } = inspection;
  const rows: string[][] = [];
  for (let n = 0; n < primitiveFlags.length; n++) {
    let last = 0;
    for (let corner = 0; corner < corners; corner++) last = Math.max(last, primitives[n * corners + corner]);
    if (last >= page[0].row + page.length) break;
    if (last < page[0].row || (corners === 1 && !primitiveFlags[n])) continue;
    const ofCorners = cornerRows(inspection, n).map((row) => vertices[row]);
    rows.push([String(n), ofCorners.join(' '), primitiveMarks(primitiveFlags[n]).join(', ')]);
  }
  return rows.length ? alignColumns([['Primitive', 'Vertices', ''], ...rows], ['right', 'left', 'left']) : [];
}

function leftOutLines({ rowFlags }: DrawInspection, from: number, end: number): string[] {
  const leftOut = rowFlags.length - (end - from);
  if (leftOut === 0) return [];
  const hints = FAULTS.flatMap((fault) => {
    const first = rowFlags.findIndex((flags) => (flags & fault) !== 0);
    const isHidden = first >= 0 && (first < from || first >= end);
    return isHidden ? [`The first row marked "${rowMarks(fault)}" is at --from ${first}.`] : [];
  });
  const shown = `Rows ${grouped(from)} to ${grouped(end - 1)} are shown, and ${grouped(leftOut)} left out.`;
  return [`${shown} Choose others with --from and --rows, or get all with --csv or --json.`, ...hints];
}

const textOf = (paragraphs: string[][]): string[] =>
  paragraphs.filter((lines) => lines.length > 0).map((lines) => `${lines.map(printable).join('\n')}\n`);

/** A draw for reading in a terminal, in pieces to be written one after another. */
export async function* meshTable(
  capture: Capture,
  service: Pick<InspectionService, 'vertexRows'>,
  inspection: DrawInspection,
  { from, rows, columns }: RowWindow,
): AsyncGenerator<string> {
  const { length } = inspection.vertices;
  if (from > 0 && from >= length) {
    throw new Error(`There is no row ${from}: the draw has ${plural(length, 'row')}, counted from 0.`);
  }
  const end = Math.min(length, from + rows);
  yield textOf(summaryOf(capture, inspection)).join('\n');
  for await (const page of rowPages(service, inspection, from, end)) {
    for (const text of textOf([
      ...rowParagraphs(inspection, page, columns || LINE_WIDTH),
      primitiveLines(inspection, page),
    ]))
      yield `\n${text}`;
  }
  for (const text of textOf([leftOutLines(inspection, from, end)])) yield `\n${text}`;
}
