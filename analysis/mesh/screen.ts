// Where a draw's primitives land on its target, in pixels from the bottom left.

import type { DepthOrder } from '../draws/fragment-order.ts';
import { type DrawInspection, PRIMITIVE } from './inspection.ts';

export type WindowPoint = [x: number, y: number];

const NEAREST_W = 1e-6;

type Shape = Pick<DrawInspection, 'setup' | 'corners' | 'primitives' | 'clipPositions' | 'invocationOfRow'>;

export function clipPositionOf({ clipPositions, invocationOfRow }: DrawInspection, row: number): number[] | null {
  const at = invocationOfRow[row] * 4;
  const position = clipPositions && at >= 0 ? [...clipPositions.subarray(at, at + 4)] : null;
  return position?.every(Number.isFinite) ? position : null;
}

export function toWindow({ setup }: Shape, [x, y, , w]: number[]): WindowPoint {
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

function distanceToLine(shape: Shape, a: number, b: number, [x, y]: WindowPoint): number {
  const clip = shape.clipPositions as Float32Array;
  const ends = [a, b].map((at) => [...clip.subarray(at, at + 4)]);
  const inFront = clipped(ends, ([, , , w]) => w - NEAREST_W).map((end) => toWindow(shape, end));
  if (inFront.length < 2) return Number.NaN;
  const [[ax, ay], [bx, by]] = inFront;
  const along = ((x - ax) * (bx - ax) + (y - ay) * (by - ay)) / ((bx - ax) ** 2 + (by - ay) ** 2) || 0;
  const share = Math.max(0, Math.min(1, along));
  return Math.hypot(ax + (bx - ax) * share - x, ay + (by - ay) * share - y);
}

/** From -1 for what the order lets win to 1, or 0 with no order. NaN unless the triangle covers the place. */
function rankOfTriangle(shape: Shape, triangle: number, place: WindowPoint, order: DepthOrder): number {
  const { clipPositions, primitives, invocationOfRow, setup } = shape;
  const { viewport } = setup;
  const x = ((place[0] - viewport[0]) / viewport[2]) * 2 - 1;
  const y = (((place[1] - viewport[1]) / viewport[3]) * 2 - 1) * (setup.flipsY ? -1 : 1);
  const at = (corner: number): number => invocationOfRow[primitives[triangle * 3 + corner]] * 4;
  const depth = clipPositions ? depthInTriangle(clipPositions, at(0), at(1), at(2), x, y) : Number.NaN;
  return Math.abs(depth) <= 1 ? depth * (order === 'least' ? 1 : order === 'greatest' ? -1 : 0) : Number.NaN;
}

/** The triangle that is seen at a place, and a culled one only if there is no other. -1 for none. */
export function primitiveAt(inspection: DrawInspection, place: WindowPoint, order: DepthOrder): number {
  const { primitiveFlags } = inspection;
  let [found, best] = [-1, Number.POSITIVE_INFINITY];
  for (let n = 0; n < primitiveFlags.length; n++) {
    const rank = rankOfTriangle(inspection, n, place, order) + (primitiveFlags[n] & PRIMITIVE.culled ? 4 : 0);
    if (rank <= best) [found, best] = [n, rank];
  }
  return found;
}

/** Of some primitives, one of which GL drew at a place: the one that is seen there, or else that comes nearest. */
export function closestPrimitive(shape: Shape, among: number[], place: WindowPoint, order: DepthOrder): number {
  const { corners, primitives, invocationOfRow } = shape;
  let [found, best] = [among[0], Number.POSITIVE_INFINITY];
  for (const n of among) {
    const ends = Array.from({ length: corners }, (_, corner) => invocationOfRow[primitives[n * corners + corner]] * 4);
    const distance = Math.min(
      ...ends.map((end, side) => distanceToLine(shape, end, ends[(side + 1) % corners], place)),
    );
    const covering = corners === 3 ? rankOfTriangle(shape, n, place, order) : Number.NaN;
    const rank = Number.isNaN(covering) ? 2 + distance : covering;
    if (rank <= best) [found, best] = [n, rank];
  }
  return found;
}
