// The examples about types and uniforms. See layouts.ts for the form.
import { expect } from '@playwright/test';
import { CORNERS, chunks, floats, onCanvas, range, triangles } from './layouts.ts';

const three = (low, high) => [high, low, 0, 1, 0, high, low, high, low, 1, high, 0];

/** The stride, the numbers as stored, and what normalizing divides each component by. */
const TYPES = {
  BYTE: [4, three(-128, 127), [127]],
  UNSIGNED_BYTE: [4, three(51, 255), [255]],
  SHORT: [8, three(-32768, 32767), [32767]],
  UNSIGNED_SHORT: [8, three(13107, 65535), [65535]],
  INT: [16, three(-2147483648, 2147483647), [2147483647]],
  UNSIGNED_INT: [16, three(1073741824, 4294967295), [4294967295]],
  HALF_FLOAT: [8, three(-0.25, 0.75)],
  FLOAT: [16, three(-0.1, 0.9)],
  INT_2_10_10_10_REV: [4, [511, -512, 0, 1, 0, 511, -1, -2, 1, 0, 511, 0], [511, 511, 511, 1]],
  UNSIGNED_INT_2_10_10_10_REV: [4, [1023, 0, 0, 3, 0, 1023, 1, 2, 1, 0, 1023, 0], [1023, 1023, 1023, 3]],
};

const FORMATS = Object.entries(TYPES).flatMap(([type, [stride, stored, largest]]) => {
  const normalize = (c, n) => Math.fround(Math.max(c / largest[n % largest.length], -1));
  const format = (convert, flags = {}) => ({ type, stride, flags, values: chunks(stored.map(convert), 4) });
  return [
    format(Math.fround),
    ...(largest ? [format(normalize, { normalized: true })] : []),
    ...(largest?.length === 1 ? [format(Number, { integer: true })] : []),
  ];
});

export const VALUES = {
  'every-type': () =>
    FORMATS.flatMap(({ type, stride, flags, values }, column) =>
      (type.endsWith('REV') ? [4] : [1, 2, 3, 4]).map((size) => ({
        ...triangles([0, 1, 2]),
        inputs: { value: (v) => values[v].slice(0, size) },
        clip: (v) => [(column - 12 + (v === 1 ? 0.875 : 0)) / 12.8, (2 - size + (v === 2 ? 0.875 : 0)) / 2.4, 0, 1],
        pointers: [{ ...floats(type, size, stride), type, ...flags }],
        // To the last bit.
        mesh: {
          attributes: [{ values: values.map((value) => [...value.slice(0, size), ...[0, 0, 0, 1].slice(size)]) }],
        },
      })),
    ),
  uniforms: () =>
    [1, 2].map((k) => {
      const [scale, place] = [0.5 + k / 2, [4 * k - 6, 0]];
      // The floats add 5k, the signed and unsigned integers cancel, and the nine matrices add (2 + 3 + 4)² k.
      const sum = 86 * k + (k === 1 ? 2 : 0);
      return {
        ...triangles([0, 1, 2]),
        inputs: { position: (v) => CORNERS[v] },
        clip: (v) => onCanvas([(CORNERS[v][0] + CORNERS[v][1] / 4) * scale, CORNERS[v][1] * scale], place),
        pointers: [floats('corners', 2)],
        mesh: { outputs: [{ name: 'paint' }, { name: 'sum', values: [[sum], [sum], [sum]] }] },
        absentUniform: 'unused',
        state: {
          uniforms: expect.arrayContaining([
            { name: 'i3', type: 'INT_VEC3', values: [-k, -2 * k, -3 * k] },
            { name: 'm3x2', type: 'FLOAT_MAT3x2', values: range(6, 1).map((n) => n * k) },
            { name: 'weights[0]', type: 'FLOAT', values: [0, k / 2, k] },
            { name: 'pose.place', type: 'FLOAT_VEC2', values: place },
          ]),
          uniformBlocks: [{ name: 'Look', binding: 1 }],
          uniformBuffers: [{ index: 1, buffer: { label: 'look' } }],
        },
      };
    }),
};
