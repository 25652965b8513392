import * as GL from '../../core/api/gl.ts';
import { ROW } from './inspection.ts';
import type { RowList } from './rows.ts';

interface Topology {
  corners: number;
  /** How many primitives a run of vertices makes. */
  count(vertices: number): number;
  /** The place in the run of one corner of one primitive. */
  place(primitive: number, corner: number, vertices: number): number;
}

const list = (corners: number): Topology => ({
  corners,
  count: (vertices) => Math.floor(vertices / corners),
  place: (primitive, corner) => primitive * corners + corner,
});
const joined = (corners: number, place: Topology['place']): Topology => ({
  corners,
  count: (vertices) => Math.max(0, vertices - corners + 1),
  place,
});

const TOPOLOGIES: Record<number, Topology | undefined> = {
  [GL.POINTS]: list(1),
  [GL.LINES]: list(2),
  [GL.TRIANGLES]: list(3),
  [GL.LINE_STRIP]: joined(2, (line, corner) => line + corner),
  [GL.LINE_LOOP]: {
    corners: 2,
    count: (vertices) => (vertices < 2 ? 0 : vertices),
    place: (line, corner, vertices) => (line + corner) % vertices,
  },
  // Every second triangle has its first two corners swapped, so that all face the same way.
  [GL.TRIANGLE_STRIP]: joined(3, (triangle, corner) => triangle + (triangle % 2 && corner < 2 ? 1 - corner : corner)),
  [GL.TRIANGLE_FAN]: joined(3, (triangle, corner) => (corner === 0 ? 0 : triangle + corner)),
};

export const isDrawMode = (mode: number): boolean => mode in TOPOLOGIES;

/** The stretches of rows between restarts and the ends of sub-draws. */
function* runsOf({ spans, rowFlags }: RowList): Generator<[first: number, length: number]> {
  for (const { firstRow, rows } of spans) {
    let first = firstRow;
    for (let row = firstRow; row <= firstRow + rows; row++) {
      if (row < firstRow + rows && !(rowFlags[row] & (ROW.restart | ROW.noIndex))) continue;
      if (row > first) yield [first, row - first];
      first = row + 1;
    }
  }
}

/** Joins rows into primitives as GL does, and marks those that are left over. */
export function assemble(rows: RowList): { corners: number; primitives: Uint32Array } {
  const { corners, count, place } = TOPOLOGIES[rows.draw.mode] ?? { ...list(1), count: () => 0 };
  let total = 0;
  for (const [, length] of runsOf(rows)) total += count(length);
  const primitives = new Uint32Array(total * corners);
  let at = 0;
  for (const [first, length] of runsOf(rows)) {
    let used = 0;
    for (let primitive = 0, end = count(length); primitive < end; primitive++) {
      for (let corner = 0; corner < corners; corner++) {
        const offset = place(primitive, corner, length);
        primitives[at++] = first + offset;
        if (offset >= used) used = offset + 1;
      }
    }
    for (let row = first + used; row < first + length; row++) rows.rowFlags[row] |= ROW.leftover;
  }
  return { corners, primitives };
}
