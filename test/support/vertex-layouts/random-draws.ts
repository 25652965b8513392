import fc from 'fast-check';
import * as GL from '../../../core/api/gl.ts';

export const VERTICES = 24;
export const INSTANCES = 5;

const SIGNED = { [GL.BYTE]: 1, [GL.SHORT]: 2, [GL.INT]: 4 };
const UNSIGNED = { [GL.UNSIGNED_BYTE]: 1, [GL.UNSIGNED_SHORT]: 2, [GL.UNSIGNED_INT]: 4 };
const PACKED = { [GL.INT_2_10_10_10_REV]: 4, [GL.UNSIGNED_INT_2_10_10_10_REV]: 4 };
const ANY = { ...SIGNED, ...UNSIGNED, ...PACKED, [GL.HALF_FLOAT]: 2, [GL.FLOAT]: 4 };

const pointer = (types: Record<number, number>, integer: boolean) =>
  fc.constantFrom(...Object.keys(types).map(Number)).chain((type) => {
    const multiple = (most: number) => fc.nat(Math.floor(most / types[type])).map((count) => count * types[type]);
    return fc.record({
      type: fc.constant(type),
      integer: fc.constant(integer),
      size: type in PACKED ? fc.constant(4) : fc.integer({ min: 1, max: 4 }),
      normalized: fc.boolean(),
      stride: fc.oneof(fc.constant(0), multiple(40), multiple(255)),
      offset: multiple(300),
      divisor: fc.constantFrom(0, 0, 0, 1, 2, 3),
      buffer: fc.nat(1),
      enabled: fc.constantFrom(true, true, true, true, true, false),
    });
  });

/** Vertex numbers, with -1 for a restart. */
const indices = fc.array(
  fc.oneof({ weight: 9, arbitrary: fc.nat(VERTICES - 1) }, { weight: 1, arbitrary: fc.constant(-1) }),
  {
    minLength: 8,
    maxLength: 30,
    size: 'max',
  },
);

export const randomDraw = fc.record({
  pointers: fc.tuple(
    pointer(ANY, false),
    pointer(ANY, false),
    pointer(ANY, false),
    pointer(SIGNED, true),
    pointer(UNSIGNED, true),
  ),
  mode: fc.nat(GL.TRIANGLE_FAN),
  indexType: fc.constantFrom(null, GL.UNSIGNED_BYTE, GL.UNSIGNED_SHORT, GL.UNSIGNED_INT),
  indices,
  first: fc.nat(7),
  count: fc.nat(VERTICES - 7),
  instance: fc.nat(INSTANCES - 1),
  frontFace: fc.constantFrom(GL.CW, GL.CCW),
});
