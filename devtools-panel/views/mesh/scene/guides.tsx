import { type mat4, vec3, vec4 } from 'gl-matrix';
import type { VNode } from 'preact';
import type { Size } from '../../../ui/use-size.ts';
import { type Camera, viewProjection } from './camera.ts';
import { placeLabels } from './labels.ts';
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

  const placeOf = (row: number): [number, number] | undefined => {
    const place = invocationOfRow[row] >= 0 && seen(inRoom(space, invocationOfRow[row]));
    return place && place[3] > 0 && onScreen(place).every(Number.isFinite) ? onScreen(place) : undefined;
  };

  const numbered = [...rows, ...(vertices.length <= MOST_NUMBERED ? vertices.keys() : [])].flatMap((row) => {
    const at = placeOf(row);
    return at ? { number: vertices[row], at } : [];
  });
  const selected = rows.map(placeOf).filter((at) => at !== undefined);
  const picked = pickedRow === undefined ? (rows.length === 1 ? selected[0] : undefined) : placeOf(pickedRow);
  return (
    <svg class="mesh-guides" aria-hidden="true">
      {corners && (
        <path class="mesh-volume" d={VOLUME_EDGES.map(([a, b]) => segment(corners[a], corners[b])).join('')} />
      )}
      {!corners && <Axes matrix={matrix} size={size} />}
      {selected.length > 0 && <path class="picked-primitive" d={`M${selected.join('L')}Z`} />}
      {picked && <circle class="picked-vertex" cx={picked[0]} cy={picked[1]} r={4} />}
      {placeLabels(numbered, size).map(({ text, x, y }, n) => (
        <text key={n} class="mesh-number" x={x} y={y}>
          {text}
        </text>
      ))}
    </svg>
  );
}
