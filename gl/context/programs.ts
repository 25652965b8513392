// Programs of gltape's own.

import * as GL from '../../core/api/gl.ts';
import { cached } from '../../core/collections/cached.ts';
import type { BorrowedContext } from './borrowed-context.ts';
import type { Gl } from './gl-context.ts';

export interface ProgramSources {
  vertex: string;
  fragment: string;
  varyings?: string[];
  /** Inputs that have to be where another program has them. */
  attributes?: { name: string; location: number }[];
}

export class LinkFailure extends Error {
  readonly log: string;

  constructor(log: string) {
    super(`A shader made for this from the page's own does not link: ${log.split('\n')[0]}`);
    this.log = log;
  }
}

/** Throws a `LinkFailure` with the log. */
export function linkProgram(gl: Gl, { vertex, fragment, varyings, attributes = [] }: ProgramSources): WebGLProgram {
  const program = gl.createProgram();
  const shaders = [vertex, fragment].map((source, n) => {
    const shader = gl.createShader(n === 0 ? GL.VERTEX_SHADER : GL.FRAGMENT_SHADER) as WebGLShader;
    gl.shaderSource(shader, source);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
    return shader;
  });
  for (const { name, location } of attributes) if (location >= 0) gl.bindAttribLocation(program, location, name);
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

/** Puts a program in use, and links it unless that has been done. Throws a `LinkFailure`. */
export function useOwnProgram(borrowed: BorrowedContext, sources: ProgramSources): WebGLProgram {
  const { gl, context } = borrowed;
  const key = JSON.stringify(sources);
  const program = context.keptPrograms
    ? cached(context.keptPrograms, key, () => linkProgram(gl, sources))
    : borrowed.once(key, () => {
        const made = linkProgram(gl, sources);
        borrowed.atEnd(() => gl.deleteProgram(made));
        return made;
      });
  borrowed.useProgram(program);
  return program;
}
