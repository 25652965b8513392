import { grouped, plural } from '../../core/text/numbers.ts';
import { type DrawCall, mostInstances } from '../draws/draw-call.ts';
import type { DrawSetup } from '../draws/draw-setup.ts';
import { indexTypeOf, viewOf } from '../draws/vertex-format.ts';
import type { Rows, Span } from './addressing.ts';
import { type DrawAsk, ROW } from './inspection.ts';

export const MOST_ROWS = 2 ** 24;

export interface RowList extends Rows {
  rowFlags: Uint8Array;
}

function spansOf({ call, instance = 0, subDraw }: DrawAsk, { subDraws }: DrawCall): Span[] {
  if (subDraw !== undefined && !subDraws[subDraw]) {
    throw new RangeError(
      `There is no sub-draw ${subDraw}: call ${call} has ${plural(subDraws.length, 'sub-draw')}, counted from 0.`,
    );
  }
  const chosen = subDraw === undefined ? [...subDraws.keys()] : [subDraw];
  const instances = mostInstances(chosen.map((n) => subDraws[n]));
  if (!Number.isInteger(instance) || instance < 0 || (instance > 0 && instance >= instances)) {
    throw new RangeError(
      `There is no instance ${instance}: call ${call} draws ${plural(instances, 'instance')}, counted from 0.`,
    );
  }
  let firstRow = 0;
  // A draw of no instance at all still shows what its first would have been.
  return chosen
    .filter((n) => instance < subDraws[n].instances || instances <= 0)
    .map((n) => {
      const span = { subDraw: n, firstRow, rows: Math.max(0, subDraws[n].count) };
      firstRow += span.rows;
      return span;
    });
}

/** The vertex of each row. `indices` is all of the element buffer. */
export function listRows(ask: DrawAsk, draw: DrawCall, setup: DrawSetup, indices: Uint8Array): RowList {
  const spans = spansOf(ask, draw);
  const count = spans.reduce((sum, { rows }) => sum + rows, 0);
  if (count > MOST_ROWS) {
    throw new RangeError(
      `Call ${ask.call} draws ${grouped(count)} vertices, and at most ${grouped(MOST_ROWS)} can be inspected.`,
    );
  }
  const vertices = new Float64Array(count);
  const rowFlags = new Uint8Array(count);
  const indexType = draw.indexType === null ? null : indexTypeOf(draw.indexType);
  const view = viewOf(indices);
  for (const { subDraw, firstRow, rows } of spans) {
    const { start, baseVertex } = draw.subDraws[subDraw];
    for (let n = 0, row = firstRow; n < rows; n++, row++) {
      if (draw.indexType === null) {
        vertices[row] = start + n;
        continue;
      }
      const at = start + n * (indexType?.bytes ?? 0);
      const index = indexType && at >= 0 && at + indexType.bytes <= indices.length ? indexType.read(view, at) : -1;
      rowFlags[row] = index < 0 ? ROW.noIndex : setup.webgl2 && index === indexType?.restart ? ROW.restart : 0;
      vertices[row] = rowFlags[row] ? Number.NaN : index + baseVertex;
    }
  }
  return { ask, draw, setup, spans, vertices, rowFlags };
}
