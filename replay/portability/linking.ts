import * as GL from '../../core/api/gl.ts';
import { shaderTypeOf } from '../../core/api/shader-types.ts';
import type { LinkReport } from '../../core/state/model/link-report.ts';
import { borrow } from '../../gl/context/borrowed-context.ts';
import type { ReplayContext } from './replay-context.ts';

/**
 * Links a program so that the page's calls fit it: attribute locations and block indices are the linker's choice,
 * and another machine may choose otherwise. Gives this machine's index for each of the page's blocks, or null when
 * the program does not link here.
 */
export function linkAsReported(context: ReplayContext, program: WebGLProgram, report: LinkReport): number[] | null {
  const { gl } = context;
  context.link(program);
  if (!gl.getProgramParameter(program, GL.LINK_STATUS)) return null;
  const attributes = report.attributes.filter(({ location }) => location >= 0);
  if (attributes.some(({ name, location }) => ![location, -1].includes(gl.getAttribLocation(program, name)))) {
    for (const { name, location } of attributes) gl.bindAttribLocation(program, location, name);
    gl.linkProgram(program);
  }
  return report.blocks.map(({ name }) => gl.getUniformBlockIndex(program, name));
}

/** For a link that failed on the page's machine, as one with too many varyings may there and not here. */
export function failToLink({ gl }: ReplayContext, program: WebGLProgram): void {
  gl.linkProgram(program);
  if (!gl.getProgramParameter(program, GL.LINK_STATUS)) return;
  const [shader] = gl.getAttachedShaders(program) ?? [];
  // To detach a deleted shader would be the end of it.
  if (!shader || gl.getShaderParameter(shader, GL.DELETE_STATUS)) return;
  gl.detachShader(program, shader);
  gl.linkProgram(program);
  gl.attachShader(program, shader);
}

/** Whether a program could be put in use and the present one put back, with no error and no loss. */
function canSwitchPrograms({ gl, webgl2 }: ReplayContext, inUse: WebGLProgram | null): boolean {
  if (webgl2 && gl.getParameter(GL.TRANSFORM_FEEDBACK_ACTIVE)) return false;
  return !inUse || (gl.getProgramParameter(inUse, GL.LINK_STATUS) && !gl.getProgramParameter(inUse, GL.DELETE_STATUS));
}

/**
 * Linkers differ in which idle uniforms they drop. The page never set a sampler that its own dropped, so here that
 * would read unit 0, and GL refuses a draw if the texture there does not suit it. Each type gets a spare unit.
 */
export function parkUnreportedSamplers(context: ReplayContext, program: WebGLProgram, report: LinkReport): void {
  const { gl } = context;
  const reported = new Set(report.uniforms.map(({ name }) => name));
  const count: number = gl.getProgramParameter(program, GL.ACTIVE_UNIFORMS);
  const samplers = Array.from({ length: count }, (_, index) => gl.getActiveUniform(program, index) ?? [])
    .flat()
    .filter(({ name, type }) => !reported.has(name) && shaderTypeOf(type).base === 'sampler');
  if (samplers.length === 0) return;
  const inUse = gl.getParameter(GL.CURRENT_PROGRAM);
  if (!canSwitchPrograms(context, inUse)) return;
  const types = [...new Set(samplers.map(({ type }) => type))];
  // Engines upload through the very last unit.
  const lastSpare = context.limits.textureUnits - 2;
  borrow(context, (borrowed) => {
    borrowed.useProgram(program);
    for (const { name, type, size } of samplers) {
      gl.uniform1iv(gl.getUniformLocation(program, name), new Int32Array(size).fill(lastSpare - types.indexOf(type)));
    }
  });
}
