import * as GL from '../../core/api/gl.ts';
import { type ShaderType, shaderTypeOf } from '../../core/api/shader-types.ts';
import { elementName } from '../../core/state/model/link-report.ts';
import type { UniformBlock } from './layout.ts';

/** A scalar, a vector, or one column of a matrix, within a uniform block. */
export interface BlockRow {
  /** As GLSL names it: "lights[1].color", "model[2]". */
  name: string;
  /** The member's type, as GLSL names it. */
  typeName: string;
  /** The member's place in the block. */
  member: number;
  base: ShaderType['base'];
  /** Of each component, from the block's start. Those of a row-major matrix's column are apart. */
  offsets: number[];
}

export function glslNameOf(type: number): string {
  const { base, columns, rows } = shaderTypeOf(type);
  if (columns > 1) return `mat${columns}${rows === columns ? '' : `x${rows}`}`;
  return rows === 1 ? base : `${base === 'float' ? '' : base[0]}vec${rows}`;
}

export const COMPONENT_OF_BASE = {
  float: GL.FLOAT,
  int: GL.INT,
  uint: GL.UNSIGNED_INT,
  bool: GL.UNSIGNED_INT,
  sampler: GL.INT,
};

const rowsByBlock = new WeakMap<UniformBlock, BlockRow[]>();

/** By the offsets and strides that the page's browser reported. */
export function blockRowsOf(block: UniformBlock): BlockRow[] {
  const known = rowsByBlock.get(block);
  if (known) return known;
  const members = block.members.toSorted((a, b) => a.offset - b.offset);
  const rows = members.flatMap(({ name, type, size, offset, arrayStride, matrixStride, rowMajor }, member) => {
    const { base, columns, rows: components } = shaderTypeOf(type);
    const isRowMajor = rowMajor && columns > 1;
    const typeName = `${isRowMajor ? 'row_major ' : ''}${glslNameOf(type)}`;
    const [columnStep, componentStep] = isRowMajor ? [4, matrixStride] : [matrixStride, 4];
    return Array.from({ length: size * columns }, (_, n): BlockRow => {
      const [element, column] = [Math.floor(n / columns), n % columns];
      const start = offset + element * arrayStride + column * columnStep;
      return {
        name: elementName(name, element) + (columns > 1 ? `[${column}]` : ''),
        typeName,
        member,
        base,
        offsets: Array.from({ length: components }, (_, component) => start + component * componentStep),
      };
    });
  });
  rowsByBlock.set(block, rows);
  return rows;
}
