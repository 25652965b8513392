// Programs of the replay's own, which stand in for the page's in an experiment.

import * as GL from '../../core/api/gl.ts';
import { shaderTypeOf, uniformSetterOf } from '../../core/api/shader-types.ts';
import type { Link } from '../../core/state/model/objects.ts';
import type { ReplayContext } from '../../replay/portability/replay-context.ts';

export interface ProgramSources {
  vertex: string;
  fragment: string;
  varyings?: string[];
}

export class LinkFailure extends Error {
  readonly log: string;

  constructor(log: string) {
    super(`A shader made for this from the page's own does not link: ${log.split('\n')[0]}`);
    this.log = log;
  }
}

const MOST_KEPT = 64;
const kept = new WeakMap<ReplayContext, Map<string, WebGLProgram>>();

/** Throws a `LinkFailure` with the log. */
export function linkProgram(
  gl: WebGL2RenderingContext,
  { vertex, fragment, varyings }: ProgramSources,
  like?: Link,
): WebGLProgram {
  const program = gl.createProgram();
  const shaders = [vertex, fragment].map((source, n) => {
    const shader = gl.createShader(n === 0 ? GL.VERTEX_SHADER : GL.FRAGMENT_SHADER) as WebGLShader;
    gl.shaderSource(shader, source);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
    return shader;
  });
  for (const { name, location } of like?.report?.attributes ?? []) {
    if (location >= 0) gl.bindAttribLocation(program, location, name);
  }
  if (varyings) gl.transformFeedbackVaryings(program, varyings, GL.INTERLEAVED_ATTRIBS);
  gl.linkProgram(program);
  const linked = gl.getProgramParameter(program, GL.LINK_STATUS);
  const log = linked
    ? ''
    : shaders.map((shader) => gl.getShaderInfoLog(shader)).join('') || gl.getProgramInfoLog(program);
  for (const shader of shaders) gl.deleteShader(shader);
  if (linked) return program;
  gl.deleteProgram(program);
  throw new LinkFailure((log ?? '').replaceAll('\0', '').trim());
}

/** Links once for each context, with its inputs where `like` has them. */
export function ownProgram(context: ReplayContext, sources: ProgramSources, like?: Link): WebGLProgram {
  const programs = kept.get(context) ?? new Map<string, WebGLProgram>();
  kept.set(context, programs);
  const key = JSON.stringify([sources, like?.report?.attributes]);
  const program = programs.get(key) ?? linkProgram(context.gl, sources, like);
  programs.delete(key);
  programs.set(key, program);
  if (programs.size > MOST_KEPT) {
    const [[oldest, dropped]] = programs;
    context.gl.deleteProgram(dropped);
    programs.delete(oldest);
  }
  return program;
}

/** Gives the program in use the uniform values and block bindings of one of the page's. */
export function copyUniforms(
  context: ReplayContext,
  program: WebGLProgram,
  { report, uniforms, blockBindings }: Link,
): void {
  const { gl } = context;
  for (const { name, type, size } of report?.uniforms ?? []) {
    const location = gl.getUniformLocation(program, name);
    if (!location) continue;
    const shape = shaderTypeOf(type);
    const zeros = new Array<number>(shape.columns * shape.rows).fill(0);
    const values = Array.from({ length: size }, (_, n) => uniforms.get(name)?.[n]?.value ?? zeros).flat();
    context.call(uniformSetterOf(shape), location, ...(shape.columns > 1 ? [false] : []), values);
  }
  for (const [n, { name }] of report?.blocks.entries() ?? []) {
    const index = gl.getUniformBlockIndex(program, name);
    if (index !== GL.INVALID_INDEX) gl.uniformBlockBinding(program, index, blockBindings[n].value);
  }
}
