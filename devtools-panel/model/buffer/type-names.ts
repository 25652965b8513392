// The names that GLSL, C, GL and WebGPU give to the types of vertex data.

import type { VertexFormat } from '../../../analysis/draws/vertex-format.ts';
import * as GL from '../../../core/api/gl.ts';

/** The first name is the one that is written. */
const SCALARS: [type: number, names: string][] = [
  [GL.FLOAT, 'float float32 f32'],
  [GL.HALF_FLOAT, 'half half_float float16 f16'],
  [GL.BYTE, 'byte char int8 sint8 i8 s8 snorm8'],
  [GL.UNSIGNED_BYTE, 'ubyte uchar uint8 u8 unorm8'],
  [GL.SHORT, 'short int16 sint16 i16 s16 snorm16'],
  [GL.UNSIGNED_SHORT, 'ushort uint16 u16 unorm16'],
  [GL.INT, 'int int32 sint32 i32 s32 i'],
  [GL.UNSIGNED_INT, 'uint uint32 u32 u unsigned'],
  [GL.INT_2_10_10_10_REV, 'int_2_10_10_10_rev int_2_10_10_10'],
  [GL.UNSIGNED_INT_2_10_10_10_REV, 'uint_2_10_10_10_rev uint_2_10_10_10'],
];
const BY_NAME = new Map(SCALARS.flatMap(([type, names]) => names.split(' ').map((name) => [name, type] as const)));

export interface NamedType {
  type: number;
  /** Undefined for a scalar. */
  size?: number;
  columns: number;
  normalized: boolean;
}

function scalarNamed(word: string): NamedType | undefined {
  const name = word
    .replace(/^gl_?/, '')
    .replace(/^unsigned_/, 'u')
    .replace(/(_t|array|s)$/, '');
  const type = BY_NAME.get(name);
  return type === undefined ? undefined : { type, columns: 1, normalized: name.includes('norm') };
}

export function typeNamed(text: string): NamedType | undefined {
  const word = text.toLowerCase();
  const matrix = /^mat([2-4])(?:x([2-4]))?f?$/.exec(word);
  if (matrix)
    return { type: GL.FLOAT, size: Number(matrix[2] ?? matrix[1]), columns: Number(matrix[1]), normalized: false };
  const [, prefix, length, suffix] = /^(\w*?)vec(?:tor)?([2-4])([fiu]?)$/.exec(word) ?? [];
  const sized = length
    ? [(prefix || suffix).replace(/^f?$/, 'float'), length]
    : /^(\w+?)x?([1-4])$/.exec(word)?.slice(1);
  const element = sized && scalarNamed(sized[0]);
  // Alone, "i" and "u" are a member's names.
  return (word.length > 1 ? scalarNamed(word) : undefined) ?? (element && { ...element, size: Number(sized[1]) });
}

/** Such as "vec3" or "ubyte4". `typeNamed` reads it back. */
export function nameOfFormat({ type, size }: VertexFormat): string {
  const [name] = SCALARS.find(([known]) => known === type)?.[1].split(' ') ?? ['?'];
  if (size === 1 || name.endsWith('_rev')) return name;
  return `${type === GL.FLOAT ? 'vec' : name}${size}`;
}
