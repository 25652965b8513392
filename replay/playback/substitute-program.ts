import { OWN_PREFIX } from '../../analysis/shaders/upgrade.ts';
import * as GL from '../../core/api/gl.ts';
import { shaderTypeOf, uniformSetterOf } from '../../core/api/shader-types.ts';
import type { Link } from '../../core/state/model/objects.ts';
import type { BorrowedContext } from '../../gl/context/borrowed-context.ts';
import { type ProgramSources, useOwnProgram } from '../../gl/context/programs.ts';
import type { ReplayContext } from '../portability/replay-context.ts';

export function setUniform(
  context: ReplayContext,
  location: WebGLUniformLocation,
  type: number,
  values: number[],
): void {
  const shape = shaderTypeOf(type);
  context.call(uniformSetterOf(shape), location, ...(shape.columns > 1 ? [false] : []), values);
}

/** Puts a program in use in place of one of the page's, with that one's locations, uniforms and block bindings. */
export function useProgramLike(
  borrowed: BorrowedContext<ReplayContext>,
  sources: ProgramSources,
  { report, uniforms, blockBindings }: Link,
): WebGLProgram {
  const { gl, context } = borrowed;
  const program = useOwnProgram(borrowed, { ...sources, attributes: report?.attributes });
  for (const { name, type, size } of report?.uniforms ?? []) {
    // A shader that was upgraded to GLSL ES 3.00 has another name for a uniform such as `texture`.
    const location = gl.getUniformLocation(program, name) ?? gl.getUniformLocation(program, OWN_PREFIX + name);
    if (!location) continue;
    const { columns, rows } = shaderTypeOf(type);
    const zeros = new Array<number>(columns * rows).fill(0);
    setUniform(
      context,
      location,
      type,
      Array.from({ length: size }, (_, n) => uniforms.get(name)?.[n]?.value ?? zeros).flat(),
    );
  }
  for (const [n, { name }] of report?.blocks.entries() ?? []) {
    const index = gl.getUniformBlockIndex(program, name);
    if (index !== GL.INVALID_INDEX) gl.uniformBlockBinding(program, index, blockBindings[n].value);
  }
  return program;
}
