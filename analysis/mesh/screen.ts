// Where a draw's primitives land on its target, in pixels from the bottom left.

import { type DrawInspection, PRIMITIVE } from './inspection.ts';

export type WindowPoint = [x: number, y: number];

const NEAREST_W = 1e-6;
/** How many pixels from a point or a line still count as on it. */
const REACH = 4;

export function clipPositionOf({ clipPositions, invocationOfRow }: DrawInspection, row: number): number[] | null {
  const at = invocationOfRow[row] * 4;
  const position = clipPositions && at >= 0 ? [...clipPositions.subarray(at, at + 4)] : null;
  return position?.every(Number.isFinite) ? position : null;
}

export function toWindow({ setup }: DrawInspection, [x, y, , w]: number[]): WindowPoint {
  const [left, bottom, width, height] = setup.viewport;
  return [left + ((x / w + 1) * width) / 2, bottom + (((setup.flipsY ? -y : y) / w + 1) * height) / 2];
}

/** The part of a polygon, a line or a point on which `distance` is not negative. */
function clipped(corners: number[][], distance: (corner: number[]) => number): number[][] {
  return corners.flatMap((corner, n) => {
    const next = corners[(n + 1) % corners.length];
    const [here, there] = [distance(corner), distance(next)];
    const crossing = corner.map((value, axis) => value + ((next[axis] - value) * here) / (here - there));
    return [...(here >= 0 ? [corner] : []), ...(here >= 0 !== there >= 0 ? [crossing] : [])];
  });
}

/** The outline of some rows' primitive, cut at the viewport and behind the eye. */
export function outlineOf(inspection: DrawInspection, rows: number[]): WindowPoint[] {
  const positions = rows.map((row) => clipPositionOf(inspection, row));
  if (!positions.every((position) => position !== null)) return [];
  let corners = clipped(positions, ([, , , w]) => w - NEAREST_W);
  for (const axis of [0, 1]) for (const sign of [-1, 1]) corners = clipped(corners, (at) => at[3] + sign * at[axis]);
  return corners.map((corner) => toWindow(inspection, corner));
}

/** z / w where a triangle covers a place in normalized device coordinates; NaN where it does not. */
function depthInTriangle(clip: Float32Array, a: number, b: number, c: number, x: number, y: number): number {
  const [ax, ay] = [clip[a] - x * clip[a + 3], clip[a + 1] - y * clip[a + 3]];
  const [bx, by] = [clip[b] - x * clip[b + 3], clip[b + 1] - y * clip[b + 3]];
  const [cx, cy] = [clip[c] - x * clip[c + 3], clip[c + 1] - y * clip[c + 3]];
  const [u, v, t] = [bx * cy - cx * by, cx * ay - ax * cy, ax * by - bx * ay];
  const w = u * clip[a + 3] + v * clip[b + 3] + t * clip[c + 3];
  return u * w >= 0 && v * w >= 0 && t * w >= 0
    ? (u * clip[a + 2] + v * clip[b + 2] + t * clip[c + 2]) / w
    : Number.NaN;
}

function distanceToLine(inspection: DrawInspection, a: number, b: number, [x, y]: WindowPoint): number {
  const clip = inspection.clipPositions as Float32Array;
  if (!(clip[a + 3] > 0 && clip[b + 3] > 0)) return Number.NaN;
  const [[ax, ay], [bx, by]] = [a, b].map((at) => toWindow(inspection, [clip[at], clip[at + 1], 0, clip[at + 3]]));
  const along = ((x - ax) * (bx - ax) + (y - ay) * (by - ay)) / ((bx - ax) ** 2 + (by - ay) ** 2) || 0;
  const share = Math.max(0, Math.min(1, along));
  const distance = Math.hypot(ax + (bx - ax) * share - x, ay + (by - ay) * share - y);
  return distance <= REACH ? distance : Number.NaN;
}

/** The nearest primitive at a place, and a culled one only if there is no other. -1 for none. */
export function primitiveAt(inspection: DrawInspection, place: WindowPoint): number {
  const { clipPositions, corners, primitives, primitiveFlags, invocationOfRow, setup } = inspection;
  const [left, bottom, width, height] = setup.viewport;
  const x = ((place[0] - left) / width) * 2 - 1;
  const y = (((place[1] - bottom) / height) * 2 - 1) * (setup.flipsY ? -1 : 1);
  let [found, best] = [-1, Number.POSITIVE_INFINITY];
  for (let n = 0; clipPositions && n < primitiveFlags.length; n++) {
    const first = invocationOfRow[primitives[n * corners]] * 4;
    const last = invocationOfRow[primitives[(n + 1) * corners - 1]] * 4;
    let rank: number;
    if (corners === 3) {
      const depth = depthInTriangle(clipPositions, first, invocationOfRow[primitives[n * 3 + 1]] * 4, last, x, y);
      rank = Math.abs(depth) <= 1 ? depth + (primitiveFlags[n] & PRIMITIVE.culled ? 4 : 0) : Number.NaN;
    } else rank = distanceToLine(inspection, first, last, place);
    if (rank <= best) [found, best] = [n, rank];
  }
  return found;
}
