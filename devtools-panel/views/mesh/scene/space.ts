import { type mat4, vec3, vec4 } from 'gl-matrix';
import type { DrawInspection } from '../../../../analysis/mesh/inspection.ts';

export interface Sphere {
  center: vec3;
  radius: number;
}

/** A draw's vertices, laid out for looking at. */
export interface Space {
  /** Four for each invocation. */
  positions: Float32Array;
  /** Takes a position to the room that the camera moves in. */
  toRoom: mat4;
  /** Whether the result is then divided by its fourth component. */
  divides: boolean;
  mesh: Sphere;
  /** What the camera frames at first. */
  overview: Sphere;
  /** The eight corners of the clip volume, numbered by the bits x, y, z. */
  volume?: vec3[];
  isFlat: boolean;
}

const MOST_SAMPLES = 4000;
/** The field of view that a perspective is shown with, as the tangent of its half. The true one is not in the data. */
const SPREAD = 0.5;

export function inRoom(
  { positions, toRoom, divides }: Pick<Space, 'positions' | 'toRoom' | 'divides'>,
  invocation: number,
): vec3 {
  const [x, y, z, w] = vec4.transformMat4([], positions.subarray(invocation * 4, invocation * 4 + 4), toRoom);
  return divides ? [x / w, y / w, z / w] : [x, y, z];
}

function samplesOf(positions: Float32Array): number[] {
  const count = positions.length / 4;
  const taken = Math.min(count, MOST_SAMPLES);
  return Array.from({ length: taken }, (_, n) => Math.floor((n * count) / taken));
}

/** A few wild vertices, as a wrong stride makes, are left out, or the rest would be a dot. */
export function sphereAround(all: vec3[]): Sphere & { isFlat: boolean } {
  const points = all.filter((point) => [...point].every((value) => Math.abs(value) < 1e18));
  const sorted = [0, 1, 2].map((axis) => points.map((point) => point[axis]).sort((a, b) => a - b));
  const box = (share: number): vec3[] => {
    const skipped = Math.floor(points.length * share);
    return [skipped, points.length - 1 - skipped].map((place) => sorted.map((values) => values[place] ?? 0) as vec3);
  };
  const [whole, most] = [box(0), box(0.1)];
  const usualSize = vec3.distance(most[0], most[1]);
  const [low, high] = usualSize > 0 && vec3.distance(whole[0], whole[1]) > usualSize * 200 ? most : whole;
  return {
    center: vec3.lerp([], low, high, 0.5),
    radius: vec3.distance(low, high) / 2 || 1,
    isFlat: low[2] === high[2],
  };
}

export function inputSpace(positions: Float32Array): Space {
  const placed = { positions, toRoom: [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1] as mat4, divides: false };
  const mesh = sphereAround(samplesOf(positions).map((invocation) => inRoom(placed, invocation)));
  return { ...placed, mesh, overview: mesh, isFlat: mesh.isFlat };
}

/**
 * Dividing by w would press a perspective scene flat against the far side. So there the depth shown is w itself, which
 * makes the clip volume a frustum again, and leaves room for what is behind the eye.
 */
export function outputSpace({ setup }: DrawInspection, positions: Float32Array): Space {
  const [, , width, height] = setup.viewport;
  const aspect = width / height || 1;
  const up = setup.flipsY ? -1 : 1;
  const samples = samplesOf(positions).filter((n) => positions.subarray(n * 4, n * 4 + 4).every(Number.isFinite));
  const byW = samples.map((n) => [positions[n * 4 + 2], positions[n * 4 + 3]]).sort((a, b) => a[1] - b[1]);
  const [[nearZ, nearW], [farZ, farW]] = [byW[0] ?? [0, 1], byW.at(-1) ?? [0, 1]];
  const isPerspective = farW - nearW > Math.abs(farW) * 1e-4;
  const toRoom: mat4 = isPerspective
    ? [aspect * SPREAD, 0, 0, 0, 0, up * SPREAD, 0, 0, 0, 0, 0, 0, 0, 0, -1, 0]
    : [aspect, 0, 0, 0, 0, up, 0, 0, 0, 0, -1, 0, 0, 0, 0, 1];
  const placed = { positions, toRoom, divides: !isPerspective };
  const points = samples.map((invocation) => inRoom(placed, invocation));
  const mesh = sphereAround(points);
  const section = (depth: number): vec3[] => {
    const half = isPerspective ? depth * SPREAD : 1;
    return [0, 1, 2, 3].map((bits) => [(bits & 1 ? half : -half) * aspect, bits & 2 ? half : -half, -depth]);
  };
  const nearest = setup.depthFromZero ? 0 : -1;
  let depths = [nearest, 1];
  if (isPerspective) {
    // A projection makes z a linear function of w, which tells where its near and far planes are.
    const slope = (farZ - nearZ) / (farW - nearW);
    const planes = [nearest, 1].map((side) => (nearZ - slope * nearW) / (side - slope));
    const [near = 0, far = Number.POSITIVE_INFINITY] = planes.filter((w) => w > 0).sort((a, b) => a - b);
    depths = [near, Math.max(near, Math.min(far, Math.max(Math.abs(nearW), Math.abs(farW)) * 1.25))];
  }
  const framed = section(isPerspective ? Math.abs(mesh.center[2]) : -mesh.center[2]);
  const reach = [-1, 1].map((sign) =>
    vec3.scaleAndAdd([], mesh.center, [1, 1, mesh.isFlat ? 0 : 1], (sign * mesh.radius) / 2),
  );
  return {
    ...placed,
    mesh,
    overview: sphereAround([...framed, ...reach]),
    volume: depths.flatMap(section),
    isFlat: mesh.isFlat,
  };
}
