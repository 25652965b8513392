import * as GL from '../../core/api/gl.ts';
import type { LinkReport } from '../../core/state/model/link-report.ts';
import type { Link, ShaderObject } from '../../core/state/model/objects.ts';
import { isAlive } from '../../core/state/rules/programs.ts';
import type { Gl } from '../../gl/context/gl-context.ts';
import type { LiveContext } from './live-context.ts';
import { trackedOf } from './stamps.ts';
import { trackedFor } from './tracked.ts';

type Member = LinkReport['blocks'][number]['members'][number];

/** Since the link, the page may have deleted the shader or compiled it anew. */
function compileLogOf({ gl, state }: LiveContext, { shader, source }: Link['shaders'][number]): string | null {
  if (isAlive(state, shader) && shader.compiled.value === source) return gl.getShaderInfoLog(trackedFor(shader).handle);
  const twin = source !== null && gl.createShader((shader as ShaderObject).type);
  if (!twin) return null;
  gl.shaderSource(twin, source);
  gl.compileShader(twin);
  const log = gl.getShaderInfoLog(twin);
  gl.deleteShader(twin);
  return log;
}

const indicesOf = (gl: Gl, program: WebGLProgram, count: number): number[] =>
  Array.from({ length: gl.getProgramParameter(program, count) }, (_, index) => index);

const variablesOf = (
  gl: Gl,
  program: WebGLProgram,
  count: number,
  ask: (program: WebGLProgram, index: number) => WebGLActiveInfo | null,
): LinkReport['uniforms'] =>
  indicesOf(gl, program, count).map((index) => {
    const { name, type, size } = ask(program, index) as WebGLActiveInfo;
    return { name, type, size };
  });

/** For a program that has linked. */
export const attributesOf = (gl: Gl, program: WebGLProgram): LinkReport['attributes'] =>
  variablesOf(gl, program, GL.ACTIVE_ATTRIBUTES, gl.getActiveAttrib).map((attribute) => ({
    ...attribute,
    location: gl.getAttribLocation(program, attribute.name),
  }));

/** Asks GL what the last link gave. Null for a program that can't be asked without an error. */
export function reportLink(context: LiveContext, program: WebGLProgram): LinkReport | null {
  const { gl, state } = context;
  const model = trackedOf(program)?.model;
  if (model?.kind !== 'program' || !isAlive(state, model) || gl.isContextLost()) return null;
  if (!gl.getProgramParameter(program, GL.LINK_STATUS)) {
    const logs = [
      gl.getProgramInfoLog(program),
      ...(model.link?.shaders ?? []).map((linked) => compileLogOf(context, linked)),
    ];
    const log = logs
      .map((text) => text?.replaceAll('\0', '').trim())
      .filter(Boolean)
      .join('\n');
    return { linked: false, log, attributes: [], uniforms: [], blocks: [], varyings: [] };
  }

  const attributes = attributesOf(gl, program);
  const uniforms = variablesOf(gl, program, GL.ACTIVE_UNIFORMS, gl.getActiveUniform);
  // Chrome lists the idle uniforms that a driver has dropped, but gives them no location, so the page can't set them.
  const isKept = ({ name }: { name: string }): boolean =>
    name.startsWith('gl_') ||
    // Asking for a longer name would raise an error.
    name.length > (state.webgl2 ? 1024 : 256) ||
    gl.getUniformLocation(program, name) !== null;
  if (!state.webgl2)
    return { linked: true, log: '', attributes, uniforms: uniforms.filter(isKept), blocks: [], varyings: [] };

  const inBlocks = new Set<number>();
  const blocks = indicesOf(gl, program, GL.ACTIVE_UNIFORM_BLOCKS).map((block) => {
    const members: number[] = [
      ...gl.getActiveUniformBlockParameter(program, block, GL.UNIFORM_BLOCK_ACTIVE_UNIFORM_INDICES),
    ];
    const [offsets, arrayStrides, matrixStrides, rowMajors] = [
      GL.UNIFORM_OFFSET,
      GL.UNIFORM_ARRAY_STRIDE,
      GL.UNIFORM_MATRIX_STRIDE,
      GL.UNIFORM_IS_ROW_MAJOR,
    ].map((pname) => gl.getActiveUniforms(program, members, pname));
    for (const index of members) inBlocks.add(index);
    return {
      name: gl.getActiveUniformBlockName(program, block) ?? '',
      byteLength: gl.getActiveUniformBlockParameter(program, block, GL.UNIFORM_BLOCK_DATA_SIZE),
      members: members.map(
        (index, n): Member => ({
          ...uniforms[index],
          offset: offsets[n],
          arrayStride: arrayStrides[n],
          matrixStride: matrixStrides[n],
          rowMajor: rowMajors[n],
        }),
      ),
    };
  });
  return {
    linked: true,
    log: '',
    attributes,
    uniforms: uniforms.filter((uniform, index) => !inBlocks.has(index) && isKept(uniform)),
    blocks,
    varyings: variablesOf(gl, program, GL.TRANSFORM_FEEDBACK_VARYINGS, gl.getTransformFeedbackVarying),
  };
}
