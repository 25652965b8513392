// The examples about indices, modes and batches. See layouts.ts for the form.
import { bytes, chunks, flat, floats, onCanvas, points, range, strip, triangles } from './layouts.ts';

const TWELVE = range(12);
const LINKS = range(11).map((v) => [v, v + 1]);
const QUAD_COLOURS = chunks([1, 0.4, 0.4, 1, 0.8, 0.3, 0.4, 0.6, 1, 0.4, 0.9, 0.6], 3);
const PAIR = chunks([-1, -0.5, -0.125, -0.5, -0.5, 0.5, 0.125, -0.5, 0.5, 0.5, 1, -0.5], 2);
const ARROW = chunks([0.75, 0, -0.5, 0.5, -0.25, 0, -0.5, -0.5], 2);
const ARROW_COLOURS = chunks([255, 110, 110, 255, 200, 80, 100, 220, 150, 100, 170, 255], 3);

function arrow(instance) {
  const [cos, sin] = [Math.cos((instance * Math.PI) / 4), Math.sin((instance * Math.PI) / 4)];
  const place = [2 * (instance % 4) - 3, instance < 4 ? 1 : -1];
  return {
    draw: 0,
    ask: { instance },
    mode: 'TRIANGLE_FAN',
    indices: range(4),
    primitives: chunks([0, 1, 2, 0, 2, 3], 3),
    inputs: {
      position: (v) => ARROW[v],
      colour: () => ARROW_COLOURS[instance >> 1].map((byte) => byte / 255),
      'model[0]': () => [cos, sin, 0, 0],
      'model[1]': () => [-sin, cos, 0, 0],
      'model[2]': () => [0, 0, 1, 0],
      'model[3]': () => place,
    },
    clip: (v) => onCanvas([cos * ARROW[v][0] - sin * ARROW[v][1], sin * ARROW[v][0] + cos * ARROW[v][1]], place),
    pointers: [
      floats('arrow', 2),
      { ...bytes('colours', 3), divisor: 2 },
      ...[0, 16, 32, 48].map((offset) => ({ ...floats('matrices', 4, 64, offset), divisor: 1 })),
    ],
    mesh: { figures: { instances: 8 }, outputs: [{ name: 'paint' }, { values: range(4).map(() => [instance]) }] },
  };
}

/** The whole call, and then each sub-draw alone. */
function batch(draw, subDraws) {
  const position = (v) => [1.5 * (v >> 2) + (v % 2) - 3.5, ((v >> 1) % 2) - 0.5];
  const colour = (v) => [(v >> 2) / 4, v & 2 ? 0.75 : 0.5, 1 - (v >> 2) / 8];
  const shared = { draw, ...flat('vertices', position, colour, [0, 1.25 * (1 - draw)]) };
  const all = (field) => subDraws.flatMap((sub) => sub[field]);
  return [
    { ...shared, mode: subDraws[0].mode, indices: all('indices'), primitives: all('primitives') },
    ...subDraws.map((sub, subDraw) => ({ ...shared, ...sub, ask: { subDraw } })),
  ];
}

export const DRAWS = {
  'indexed-quads': () =>
    Object.entries({ zigzag: [0, 1, 2, 2, 1, 3], round: [0, 1, 2, 2, 3, 0] }).flatMap(([name, order], row) =>
      [1, 2, 4].map((indexBytes, column) => {
        const corner = (v) => (row === 1 && v >= 2 ? 5 - v : v);
        const position = (v) => [corner(v) & 1 ? 0.75 : -0.75, corner(v) & 2 ? 0.75 : -0.75];
        return {
          ...triangles(order),
          ...flat(`${name} corners`, position, (v) => QUAD_COLOURS[corner(v)], [2.5 * (column - 1), 1 - 2 * row]),
          mesh: { figures: { uniqueVertices: 4, reuse: 1.5, bytesSavedByIndexing: 40 - 6 * indexBytes, front: 2 } },
        };
      }),
    ),
  'part-of-an-array': () =>
    [points(range(10)), strip([3, 4, 5, 6, 7])].map((shape) => ({
      ...shape,
      ...flat(
        'ten vertices',
        (v) => [0.75 * (v - 4.5), v % 2 ? 1 : -1],
        (v) => [v / 8, 0.7, 1 - v / 8],
      ),
    })),
  restart: () => [
    {
      mode: 'TRIANGLE_STRIP',
      indices: [0, 1, 2, 3, null, 4, 5, 6, 7],
      primitives: chunks([0, 1, 2, 2, 1, 3, 4, 5, 6, 6, 5, 7], 3),
      ...flat(
        'vertices',
        (v) => [[-3, -0.5, 0.5, 3][v >> 1], v % 2 ? -1 : 1],
        (v) => chunks([1, 0.8, 0.3, 1, 0.4, 0.4, 0.3, 0.8, 1, 0.5, 0.4, 1], 3)[(v >> 2) * 2 + (v % 2)],
      ),
      mesh: { facing: Array(4).fill('front'), markedRows: [{ row: 4, marks: ['restart'] }] },
    },
  ],
  'seven-modes': () =>
    [
      points(TWELVE),
      { mode: 'LINES', primitives: chunks(TWELVE, 2) },
      { mode: 'LINE_STRIP', primitives: LINKS },
      { mode: 'LINE_LOOP', primitives: [...LINKS, [11, 0]] },
      triangles(TWELVE),
      { ...strip(TWELVE), mesh: { figures: { back: 10, front: 0 } } },
      { mode: 'TRIANGLE_FAN', primitives: LINKS.slice(1).map((edge) => [0, ...edge]) },
      triangles(range(9)),
    ].map((shape, n) => ({
      indices: TWELVE,
      ...shape,
      ...flat(
        'twelve vertices',
        (v) => [Math.cos, Math.sin].map((part) => (v % 2 ? 0.4 : 0.85) * part(0.4 * v - 0.63)),
        (v) => [v / 11, 0.7, 1 - v / 16],
        [2 * (n % 4) - 3, n < 4 ? 0.75 : -1],
      ),
    })),
  facing: () =>
    chunks(['front', 'back', 'back', 'front'], 2).flatMap((facing, row) =>
      [null, 'back', 'front'].flatMap((culled, column) => {
        const markedPrimitives = culled ? [{ primitive: facing.indexOf(culled), marks: ['culled'] }] : [];
        return [
          { ...points(range(6)), mesh: { facing: Array(6).fill(null), markedPrimitives: [] } },
          { ...triangles(range(6)), mesh: { facing, markedPrimitives } },
        ].map((shape) => ({
          ...shape,
          inputs: { position: (v) => PAIR[v] },
          clip: (v) => onCanvas(PAIR[v], [2.5 * (column - 1), 1 - 2 * row]),
          pointers: [floats('corners', 2)],
        }));
      }),
    ),
  instanced: () => range(8).map(arrow),
  'ranges-and-batches': () => [
    ...batch(0, [triangles([4, 5, 6, 6, 5, 7, 8, 9, 10, 10, 9, 11])]),
    ...batch(1, [strip([0, 1, 2, 3]), strip([8, 9, 10]), strip([16, 17, 18, 19])]),
    ...batch(2, [triangles([0, 1, 2, 2, 1, 3]), triangles([12, 13, 14, 14, 13, 15, 16, 17, 18, 18, 17, 19])]),
  ],
};
