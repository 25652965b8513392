import * as GL from '../../core/api/gl.ts';

/** Sets one of GL's error flags, with no other effect. Says whether it is one that can be set so. */
export function raiseError(gl: WebGL2RenderingContext, error: number): boolean {
  if (error === GL.INVALID_ENUM) gl.enable(GL.NONE);
  else if (error === GL.INVALID_VALUE) gl.viewport(0, 0, -1, -1);
  else if (error === GL.INVALID_OPERATION) gl.depthRange(1, 0);
  else return false;
  return true;
}
