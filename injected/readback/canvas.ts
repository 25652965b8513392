import * as GL from '../../core/api/gl.ts';
import { readCanvas } from '../../gl/images/canvas.ts';
import type { LiveContext } from '../tracking/live-context.ts';

/** Binding another framebuffer would end the page's pixel local storage. */
export const canReadCanvas = ({ gl, state }: LiveContext): boolean =>
  !gl.isContextLost() &&
  !(state.has('WEBGL_shader_pixel_local_storage') && gl.getParameter(GL.PIXEL_LOCAL_STORAGE_ACTIVE_PLANES_WEBGL));

/** When the GPU process has just died, a read does nothing and says nothing. This last pixel is then left standing. */
const UNREAD = [0xc3, 0x5a, 0x9d, 0x01];
export const wasRead = (pixels: Uint8Array): boolean => UNREAD.some((byte, n) => pixels.at(n - 4) !== byte);

/** RGBA bytes, bottom row first. */
export const readPageCanvas = (
  context: LiveContext,
  x: number,
  y: number,
  width: number,
  height: number,
): Uint8Array<ArrayBuffer> => readCanvas(context, { x, y, width, height }, UNREAD);

/** The index of the first pixel that differs from an empty drawing buffer's, or -1. */
export function firstPaintedPixel({ attributes }: { attributes: { alpha: boolean } }, pixels: Uint8Array): number {
  const empty = attributes.alpha ? 0 : 0xff000000;
  const words = new Uint32Array(pixels.buffer, pixels.byteOffset, pixels.length / 4);
  for (let n = 0; n < words.length; n++) if (words[n] !== empty) return n;
  return -1;
}

/** Whether a `clear` with this mask would leave nothing of the drawing buffer, or of a layer, that a later call could depend on. */
export function replacesCanvas(
  context: LiveContext,
  mask: unknown,
  framebuffer = context.state.canvas,
  attributes: { depth: boolean; stencil: boolean } = context.attributes,
): boolean {
  const { gl, state, webgl2, tested } = context;
  if (typeof mask !== 'number' || state.drawFramebuffer.value !== framebuffer) return false;
  const known = GL.COLOR_BUFFER_BIT | GL.DEPTH_BUFFER_BIT | GL.STENCIL_BUFFER_BIT;
  const hasDrawBuffers = webgl2 || state.has('WEBGL_draw_buffers');
  return (
    (mask & ~known) === 0 &&
    (mask & GL.COLOR_BUFFER_BIT) !== 0 &&
    !gl.isContextLost() &&
    !gl.isEnabled(GL.SCISSOR_TEST) &&
    !(webgl2 && gl.isEnabled(GL.RASTERIZER_DISCARD)) &&
    (!hasDrawBuffers || gl.getParameter(GL.DRAW_BUFFER0) !== GL.NONE) &&
    gl.getParameter(GL.COLOR_WRITEMASK).every(Boolean) &&
    (!(attributes.depth && tested.depth) || (!!(mask & GL.DEPTH_BUFFER_BIT) && gl.getParameter(GL.DEPTH_WRITEMASK))) &&
    (!(attributes.stencil && tested.stencil) ||
      (!!(mask & GL.STENCIL_BUFFER_BIT) && (gl.getParameter(GL.STENCIL_WRITEMASK) & 255) === 255))
  );
}
