import * as GL from './gl.ts';

export interface ShaderType {
  base: 'float' | 'int' | 'uint' | 'bool' | 'sampler';
  /** More than 1 for a matrix. */
  columns: number;
  rows: number;
}

const vectors = (base: ShaderType['base'], types: number[]): Record<number, ShaderType> =>
  Object.fromEntries(types.map((type, n) => [type, { base, columns: 1, rows: n + 1 }]));
const matrix = (columns: number, rows: number): ShaderType => ({ base: 'float', columns, rows });

const TYPES: Record<number, ShaderType | undefined> = {
  ...vectors('float', [GL.FLOAT, GL.FLOAT_VEC2, GL.FLOAT_VEC3, GL.FLOAT_VEC4]),
  ...vectors('int', [GL.INT, GL.INT_VEC2, GL.INT_VEC3, GL.INT_VEC4]),
  ...vectors('uint', [GL.UNSIGNED_INT, GL.UNSIGNED_INT_VEC2, GL.UNSIGNED_INT_VEC3, GL.UNSIGNED_INT_VEC4]),
  ...vectors('bool', [GL.BOOL, GL.BOOL_VEC2, GL.BOOL_VEC3, GL.BOOL_VEC4]),
  [GL.FLOAT_MAT2]: matrix(2, 2),
  [GL.FLOAT_MAT3]: matrix(3, 3),
  [GL.FLOAT_MAT4]: matrix(4, 4),
  [GL.FLOAT_MAT2x3]: matrix(2, 3),
  [GL.FLOAT_MAT2x4]: matrix(2, 4),
  [GL.FLOAT_MAT3x2]: matrix(3, 2),
  [GL.FLOAT_MAT3x4]: matrix(3, 4),
  [GL.FLOAT_MAT4x2]: matrix(4, 2),
  [GL.FLOAT_MAT4x3]: matrix(4, 3),
};
const SAMPLER: ShaderType = { base: 'sampler', columns: 1, rows: 1 };

/** The shape of a type that `getActiveUniform` or `getActiveAttrib` reports. */
export const shaderTypeOf = (type: number): ShaderType => TYPES[type] ?? SAMPLER;

/** The function that sets an array of uniforms of this type. */
export function uniformSetterOf({ base, columns, rows }: ShaderType): string {
  if (columns > 1) return `uniformMatrix${columns}${rows === columns ? '' : `x${rows}`}fv`;
  return `uniform${rows}${base === 'float' ? 'f' : base === 'uint' ? 'ui' : 'i'}v`;
}
