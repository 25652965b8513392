import { type mat4, vec3, vec4 } from 'gl-matrix';
import type { VNode } from 'preact';
import type { Size } from '../../../ui/use-size.ts';
import { type Camera, viewProjection } from './camera.ts';
import type { Scene } from './renderer.ts';
import { inRoom } from './space.ts';

/** A mesh of no more rows than this has all its vertices numbered. */
const MOST_NUMBERED = 36;
const AXIS_PIXELS = 16;
const VOLUME_EDGES = [0, 1, 2, 3, 4, 5, 6, 7].flatMap((corner) =>
  [1, 2, 4].filter((bit) => !(corner & bit)).map((bit) => [corner, corner | bit]),
);

interface GuidesProps {
  scene: Scene;
  camera: Camera;
  size: Size;
  /** Those of the selected primitive, and the selected row. */
  rows: number[];
  pickedRow?: number;
}

function Axes({ matrix, size }: { matrix: mat4; size: Size }): VNode {
  const scale = AXIS_PIXELS / Math.hypot(matrix[1], matrix[5], matrix[9]);
  return (
    <g transform={`translate(${AXIS_PIXELS + 10} ${size.height - AXIS_PIXELS - 10})`}>
      {[...'xyz'].map((name, n) => {
        const [x, y] = [(matrix[n * 4] * scale * size.width) / size.height, -matrix[n * 4 + 1] * scale];
        return (
          <g key={name} class="mesh-axis">
            <line x2={x} y2={y} />
            {Math.hypot(x, y) > 3 && (
              <text x={x * 1.35} y={y * 1.35}>
                {name}
              </text>
            )}
          </g>
        );
      })}
    </g>
  );
}

/** What lies over the 3D view: the clip volume, the axes and the vertices' numbers. */
export function Guides({ scene, camera, size, rows, pickedRow }: GuidesProps): VNode {
  const { space, inspection } = scene;
  const { vertices, invocationOfRow } = inspection;
  const matrix = viewProjection(camera, size.width / size.height);
  const seen = (place: vec3): vec4 => {
    const [x, y, z] = vec3.scale([], vec3.subtract([], place, camera.center), 1 / camera.radius);
    return vec4.transformMat4([], [x, y, z, 1], matrix);
  };
  const onScreen = ([x, y, , w]: vec4): [number, number] => [
    ((x / w + 1) * size.width) / 2,
    ((1 - y / w) * size.height) / 2,
  ];
  const segment = (from: vec4, to: vec4): string => {
    const [near, far] = from[3] < to[3] ? [from, to] : [to, from];
    const start = near[3] < 0.01 ? vec4.lerp([], near, far, (0.01 - near[3]) / (far[3] - near[3])) : near;
    return far[3] > 0.01 ? `M${onScreen(start)}L${onScreen(far)}` : '';
  };
  const corners = space.volume?.map(seen);

  const labels = new Map<string, { at: [number, number]; numbers: Set<number>; isPicked: boolean }>();
  for (const row of vertices.length <= MOST_NUMBERED ? vertices.keys() : rows) {
    const place = invocationOfRow[row] >= 0 && seen(inRoom(space, invocationOfRow[row]));
    if (!place || !(place[3] > 0) || !onScreen(place).every(Number.isFinite)) continue;
    const at = onScreen(place);
    const key = at.map((value) => Math.round(value / 12)).join();
    const label = labels.get(key) ?? { at, numbers: new Set(), isPicked: false };
    label.numbers.add(vertices[row]);
    labels.set(key, row === pickedRow ? { ...label, at, isPicked: true } : label);
  }
  return (
    <svg class="mesh-guides" aria-hidden="true">
      {corners && (
        <path class="mesh-volume" d={VOLUME_EDGES.map(([a, b]) => segment(corners[a], corners[b])).join('')} />
      )}
      {!corners && <Axes matrix={matrix} size={size} />}
      {[...labels].map(([key, { at, numbers, isPicked }]) => (
        <g key={key} transform={`translate(${at})`}>
          {isPicked && <circle class="picked-vertex" r={5} />}
          <text class="mesh-number" x={6} y={-5}>
            {[...numbers].join(', ')}
          </text>
        </g>
      ))}
    </svg>
  );
}
