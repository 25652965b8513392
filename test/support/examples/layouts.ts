// What each example's draws must read as, worked out from what the page is built to do. A draw has its `mesh` fields,
// a function from vertex to value for each input and for `clip`, and `pointers`: the enabled arrays, by location.

export const range = (length, first = 0) => Array.from({ length }, (_, n) => first + n);
export const chunks = (list, size) =>
  range(Math.floor(list.length / size)).map((n) => list.slice(n * size, (n + 1) * size));
export const triangles = (indices) => ({ mode: 'TRIANGLES', indices, primitives: chunks(indices, 3) });
export const strip = (indices) => ({
  mode: 'TRIANGLE_STRIP',
  indices,
  primitives: indices
    .slice(2)
    .map((v, n) => (n % 2 ? [indices[n + 1], indices[n], v] : [indices[n], indices[n + 1], v])),
});
export const points = (indices) => ({ mode: 'POINTS', indices, primitives: chunks(indices, 1) });
export const floats = (label, size, stride = 0, offset = 0) => ({
  ...{ buffer: { label }, size, type: 'FLOAT', normalized: false, integer: false, stride, offset, divisor: 0 },
});
export const bytes = (...pointer) => ({ ...floats(...pointer), type: 'UNSIGNED_BYTE', normalized: true });
export const onCanvas = ([x, y], [right, up] = [0, 0]) => [(x + right) / 4, (y + up) / 2, 0, 1];

/** A buffer of x, y, red, green, blue. */
export const flat = (label, position, colour, place) => ({
  inputs: { position, colour },
  clip: (v) => onCanvas(position(v), place),
  pointers: { 0: floats(label, 2, 20, 0), 1: floats(label, 3, 20, 8) },
});

function octahedron(seconds, colours, pointers, state = {}) {
  const signs = (v) => [3, 6, 12].map((period) => (Math.floor(v / period) % 2 ? -1 : 1));
  const isOdd = (v) => signs(v).filter((sign) => sign < 0).length % 2;
  const position = (v) => signs(v).map((sign, axis) => (axis === (isOdd(v) ? 2 - (v % 3) : v % 3) ? sign : 0));
  const [cos, sin] = [Math.cos(seconds / 2), Math.sin(seconds / 2)];
  const clip = (v) => {
    const [x, y, z] = position(v);
    const depth = cos * z - sin * x;
    return [0.4 * (cos * x + sin * z), 0.8 * (0.96 * y - 0.28 * depth), -0.5 * (0.28 * y + 0.96 * depth), 1];
  };
  const normal = (v) => signs(v).map((sign) => sign / Math.sqrt(3));
  const colour = (v) => colours[isOdd(v)].map((byte) => byte / 255);
  const mesh = { figures: { bytesPerVertex: 28, front: 4, back: 4, culled: 4 } };
  return [{ ...triangles(range(24)), inputs: { position, normal, colour }, clip, pointers, mesh, state }];
}

/** `numbered` says where the base vertex is added: to the vertex numbers, or to the pointers. */
const submeshes = (colours, numbered) => () =>
  [
    [3, 0, [0, 1, 2]],
    [4, 3, [0, 1, 2, 0, 2, 3]],
    [6, 7, [0, 1, 2, 0, 2, 3, 0, 3, 4, 0, 4, 5]],
  ].map(([sides, base, order], n) => {
    const [first, moved] = numbered ? [base, 0] : [0, base];
    const angle = (v) => (2 * Math.PI * (v - first)) / sides;
    const position = (v) => [2.5 * (n - 1) - Math.sin(angle(v)), Math.cos(angle(v))];
    return {
      ...triangles(order.map((index) => first + index)),
      inputs: {
        position,
        normal: (v) => [-0.6 * Math.sin(angle(v)), 0.6 * Math.cos(angle(v)), 0.8],
        uv: (v) => [(1 - Math.sin(angle(v))) / 2, (1 + Math.cos(angle(v))) / 2],
        colour: () => colours[n],
      },
      clip: (v) => onCanvas(position(v)),
      pointers: Object.entries({ positions: 2, normals: 3, uvs: 2, colours: 3 }).map(([label, size]) =>
        floats(label, size, 0, moved * size * 4),
      ),
      mesh: { subDraws: [{ start: [0, 6, 18][n] }] },
    };
  });

const ORANGE = [1, 0.7, 0.3];
const BLUE = [0.4, 0.7, 1];
const GREEN = [0.4, 0.9, 0.6];
const CORNER_COLOURS = chunks([1, 0.25, 0.25, 0.25, 1, 0.25, 0.25, 0.5, 1], 3);
export const CORNERS = chunks([-1, -1, 1, -1, 0, 1], 2);

export const LAYOUTS = {
  interleaved: (seconds) =>
    octahedron(seconds, chunks([255, 170, 60, 90, 170, 255], 3), [
      floats('vertices', 3, 28, 0),
      floats('vertices', 3, 28, 12),
      bytes('vertices', 4, 28, 24),
    ]),
  planar: (seconds) =>
    octahedron(seconds, chunks([110, 225, 160, 250, 240, 200], 3), [
      floats('blocks', 3),
      floats('blocks', 3, 0, 288),
      bytes('blocks', 4, 0, 576),
    ]),
  separate: (seconds) =>
    octahedron(
      seconds,
      chunks([255, 120, 150, 180, 150, 255], 3),
      [floats('positions', 3), floats('normals', 3), bytes('colours', 4)],
      { buffers: { ARRAY_BUFFER: { label: 'bystander' } } },
    ),
  streamed: (seconds) =>
    [1, -0.5].map((height) => {
      const x = (v) => (v >> 1) * 0.3 - 3.6;
      const position = (v) => [x(v), height + 0.4 * Math.sin(2 * x(v) * height + seconds) - (v % 2) / 2];
      return {
        ...strip(range(50)),
        ...flat('', position, (v) => [v / 51, 2 / 3, 1 - (4 * v) / 255]),
        pointers: [floats('positions', 2), bytes('colours', 4)],
      };
    }),
  'submeshes-rebased': submeshes([ORANGE, BLUE, GREEN], true),
  'submeshes-pointers': submeshes([BLUE, GREEN, ORANGE], false),
  'submeshes-base-vertex': submeshes([GREEN, ORANGE, BLUE], true),
  'no-vertex-array': (_, linked) =>
    ['layout', 'bindAttribLocation', 'linker'].map((locationFrom, n) => {
      const { position, colour } = n < 2 ? { position: 0, colour: 8 } : linked;
      return {
        ...triangles([0, 1, 2]),
        ...flat(
          '',
          (v) => CORNERS[v],
          (v) => CORNER_COLOURS[v],
          [2.5 * (n - 1), 0],
        ),
        pointers: { [position]: floats('triangle', 3, 28, 0), [colour]: floats('triangle', 4, 28, 12) },
        mesh: { attributes: [position, colour].sort((a, b) => a - b).map((location) => ({ location, locationFrom })) },
        state: { vertexArray: { object: null } },
      };
    }),
  constant: () =>
    [null, [1, 0.625, 0.25, 1], [1, 0.625, 0.25, 1], [0.25, 0.625, 1, 1]].map((constant, n) => ({
      ...triangles([0, 1, 2]),
      ...flat(
        'triangle',
        (v) => CORNERS[v].map((c) => c * 0.75),
        (v) => constant ?? CORNER_COLOURS[v],
        [2 * n - 3, 0],
      ),
      ...(constant && { pointers: [floats('triangle', 2, 20, 0)] }),
      state: { vertexArray: { object: { label: ['enabled', 'disabled', 'another', 'another'][n] } } },
    })),
  'two-vertex-arrays': () =>
    Object.entries({ hexagon: [0, 1, 2, 0, 2, 3, 0, 3, 4, 0, 4, 5], star: [0, 2, 4, 1, 3, 5] }).map(
      ([label, order], n) => ({
        ...triangles(order),
        ...flat(
          'shared vertices',
          (v) => [-1.5 * Math.sin((v * Math.PI) / 3), 1.5 * Math.cos((v * Math.PI) / 3)],
          (v) => [v / 5, 0.7, 1 - v / 8],
          [4 * n - 2, 0],
        ),
        state: {
          buffers: { ARRAY_BUFFER: { label: 'shared vertices' }, ELEMENT_ARRAY_BUFFER: { label: `${label} indices` } },
          vertexArray: { object: { label }, elementBuffer: { label: `${label} indices` } },
        },
      }),
    ),
};
