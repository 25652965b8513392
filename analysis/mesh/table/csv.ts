import { printable } from '../../../core/text/printable.ts';
import type { DrawInspection, VertexRow } from '../inspection.ts';
import { exactNumber, type RowPages, rowMarks, type ValueColumn, valueColumns } from './columns.ts';

const BYTE_ORDER_MARK = '\ufeff';
/** Spreadsheets take the full-width signs too, and skip spaces before them. */
const FORMULA = /^\s*[=+\-@＝＋－＠]/;

/** A cell that a spreadsheet keeps as text, and never runs. */
function textCell(text: string): string {
  const safe = printable(FORMULA.test(text) ? `'${text}` : text);
  return /^[\w.[\] ]*$/.test(safe) ? safe : `"${safe.replaceAll('"', '""')}"`;
}

const numberCell = (value: number): string => (Number.isFinite(value) ? exactNumber(value) : textCell(String(value)));

function lineOf(row: VertexRow, columns: ValueColumn[]): string {
  let line = `${row.row},${row.subDraw},${row.vertex ?? ''},${row.flags ? textCell(rowMarks(row.flags).join(', ')) : ''}`;
  for (const { components, valueIn } of columns) {
    const value = valueIn(row);
    for (let n = 0; n < components; n++) line += value ? `,${numberCell(value[n])}` : ',';
  }
  return `${line}\r\n`;
}

/** A draw's vertex table as CSV, in pieces to be written one after another. */
export async function* meshCsv(inspection: DrawInspection, pages: RowPages): AsyncGenerator<string> {
  const columns = valueColumns(inspection);
  // A scalar has its suffix too, which keeps a name such as MARCH1 or TRUE from turning into a value.
  const names = columns.flatMap(({ name, components }) => [...'xyzw'.slice(0, components)].map((c) => `${name}.${c}`));
  const header = ['row', 'subDraw', 'vertex', 'marks', ...names].map(textCell).join(',');
  // Excel reads UTF-8 only after the mark, and scripts trip over it, so it is there only when needed.
  yield `${/\P{ASCII}/u.test(header) ? BYTE_ORDER_MARK : ''}${header}\r\n`;
  for await (const page of pages) yield page.map((row) => lineOf(row, columns)).join('');
}
