import * as GL from './gl.ts';

/** How many triangles a run of vertices makes. */
export function trianglesIn(mode: number, vertices: number): number {
  const isJoined = mode === GL.TRIANGLE_STRIP || mode === GL.TRIANGLE_FAN;
  return Math.max(0, isJoined ? vertices - 2 : mode === GL.TRIANGLES ? Math.floor(vertices / 3) : 0);
}
