import { inputsOf } from '../../analysis/draws/draw-setup.ts';
import type { DrawInspection, InspectionService } from '../../analysis/mesh/inspection.ts';
import { cornerRows, primitiveMarks, rowMarks, valueColumns } from '../../analysis/mesh/table/columns.ts';
import { attributeFacts } from '../../analysis/mesh/table/json.ts';
import { enumName } from '../../core/api/enum-names.ts';
import type { Capture } from '../../core/format/capture.ts';
import { jsonNumber, shortestFloat32 } from '../../core/text/numbers.ts';
import type { PageAsk, PagedList } from '../definition/question.ts';

/** An integer input may be one that no float holds. */
const short = (value: number): number | string => jsonNumber(Number.isInteger(value) ? value : shortestFloat32(value));

/** By the row that completes them, for the rows from `from` up to `end`. */
function primitivesByRow(inspection: DrawInspection, from: number, end: number): Map<number, object[]> {
  const { primitiveFlags, vertices } = inspection;
  const byRow = new Map<number, object[]>();
  for (let primitive = 0; primitive < primitiveFlags.length; primitive++) {
    const rows = cornerRows(inspection, primitive);
    const last = Math.max(...rows);
    if (last >= end) break;
    if (last < from) continue;
    const marks = primitiveMarks(primitiveFlags[primitive]);
    byRow.set(last, [...(byRow.get(last) ?? []), { primitive, vertices: rows.map((row) => vertices[row]), marks }]);
  }
  return byRow;
}

/** A draw row by row, since the command's columns can't be cut into pages that stand alone. */
export async function meshPage(
  capture: Capture,
  inspection: DrawInspection,
  replay: Pick<InspectionService, 'vertexRows'>,
  asked: PageAsk,
): Promise<object> {
  const { ask, context, draw, setup, figures, problems, vertices, rowFlags } = inspection;
  const rows = asked.from < vertices.length ? await replay.vertexRows(ask, asked.from, asked.limit) : [];
  const columns = valueColumns(inspection);
  const primitives = primitivesByRow(inspection, asked.from, asked.from + rows.length);
  const rowAt = (n: number): object => {
    const row = rows[n - asked.from];
    return {
      row: n,
      subDraw: draw.isMulti ? row.subDraw : undefined,
      vertex: row.vertex,
      marks: row.flags ? rowMarks(row.flags) : undefined,
      values: Object.fromEntries(columns.map(({ name, valueIn }) => [name, valueIn(row)?.map(short) ?? null])),
      completes: primitives.get(n),
    };
  };
  const firstMarkedRow = rowFlags.findIndex((flags) => rowMarks(flags).some((mark) => mark !== 'restart'));
  return {
    ...{ call: ask.call, context, name: draw.name, mode: enumName(draw.mode, 'mode'), figures, problems },
    attributes: inputsOf(setup).map((slot) => attributeFacts(capture, slot)),
    firstMarkedRow: firstMarkedRow < 0 ? undefined : firstMarkedRow,
    rows: { length: vertices.length, at: rowAt } satisfies PagedList,
  };
}
