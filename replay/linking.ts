import * as GL from '../core/api/gl.ts';
import type { LinkReport } from '../core/state/link-report.ts';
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
