// Draws and blits that owe nothing to the state that they find.

import * as GL from '../../core/api/gl.ts';
import { PIXEL_STORE, SETTINGS } from '../../core/api/settings.ts';
import type { BorrowedContext } from './borrowed-context.ts';
import { Unreadable } from './gl-context.ts';
import { LinkFailure, useOwnProgram } from './programs.ts';
import type { Area } from './scratch-target.ts';

const DRAWING = SETTINGS.filter((group) => !PIXEL_STORE.includes(group));

export const resetDrawingSettings = (borrowed: BorrowedContext): void => borrowed.resetSettings(DRAWING);

/** Leaves a draw no attribute to read, and has it sample unit 0 texel by texel. */
function clearInputs(borrowed: BorrowedContext): void {
  const { gl } = borrowed;
  if (borrowed.webgl2) {
    const sampler = borrowed.create('Sampler');
    for (const filter of [GL.TEXTURE_MIN_FILTER, GL.TEXTURE_MAG_FILTER])
      gl.samplerParameteri(sampler, filter, GL.NEAREST);
    borrowed.bindSampler(sampler);
    borrowed.bindNewVertexArray();
    return;
  }
  // An enabled array with no buffer makes GL refuse any draw.
  for (let index = gl.getParameter(GL.MAX_VERTEX_ATTRIBS) - 1; index >= 0; index--) {
    if (!gl.getVertexAttrib(index, GL.VERTEX_ATTRIB_ARRAY_ENABLED)) continue;
    gl.disableVertexAttribArray(index);
    borrowed.atEnd(() => gl.enableVertexAttribArray(index));
  }
}

/** Prepares for draws with these shaders, and gives a function that finds their uniforms. Throws `Unreadable`. */
export function useShaders(
  borrowed: BorrowedContext,
  vertex: string,
  fragment: string,
): (name: string) => WebGLUniformLocation | null {
  const { gl, context } = borrowed;
  borrowed.once('drawing', () => {
    const refusal = context.whyNoDraws();
    if (refusal) throw new Unreadable(refusal);
    borrowed.bindNewFeedback();
    resetDrawingSettings(borrowed);
    clearInputs(borrowed);
    gl.disable(GL.DITHER);
  });
  try {
    const program = useOwnProgram(borrowed, { vertex, fragment });
    return (name) => gl.getUniformLocation(program, name);
  } catch (error) {
    throw error instanceof LinkFailure ? new Unreadable('the shader that reads them does not link here') : error;
  }
}

// WebGL 1 may have no vertex arrays to keep the page's pointers safe in, so its draws are large points.
export const POINT_VERTEX_SHADER =
  'uniform float side; void main() { gl_Position = vec4(0., 0., 0., 1.); gl_PointSize = side; }';
const LARGEST_POINT = 256;

/** Covers an area with the program in use, which has `POINT_VERTEX_SHADER`. */
export function coverWithPoints({ gl }: BorrowedContext, sideLocation: WebGLUniformLocation | null, area: Area): void {
  const side = Math.min(LARGEST_POINT, Math.floor(gl.getParameter(GL.ALIASED_POINT_SIZE_RANGE)[1]));
  gl.uniform1f(sideLocation, side);
  for (let y = area.y; y < area.y + area.height; y += side) {
    for (let x = area.x; x < area.x + area.width; x += side) {
      gl.viewport(x, y, side, side);
      gl.drawArrays(GL.POINTS, 0, 1);
    }
  }
}
