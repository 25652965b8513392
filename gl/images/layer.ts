import * as GL from '../../core/api/gl.ts';
import { borrow } from '../context/borrowed-context.ts';
import type { GlContext } from '../context/gl-context.ts';
import { type Area, blit, ScratchTarget } from '../context/scratch-target.ts';

/**
 * A framebuffer's RGBA bytes, bottom row first, or nothing if GL refuses. `pixels` keeps what lies outside the framebuffer.
 * The context must have no error pending.
 */
export function readLayer(
  context: GlContext,
  framebuffer: WebGLFramebuffer,
  { x, y, width, height }: Area,
  pixels = new Uint8Array(width * height * 4),
): Uint8Array<ArrayBuffer> | undefined {
  const { gl, webgl2 } = context;
  const read = (): boolean => {
    gl.readPixels(x, y, width, height, GL.RGBA, GL.UNSIGNED_BYTE, pixels);
    return context.drainErrors().length === 0;
  };
  return borrow(context, (borrowed) => {
    borrowed.forReading();
    borrowed.bindFramebuffer(framebuffer, GL.READ_FRAMEBUFFER);
    if (read()) return pixels;
    if (!webgl2) return undefined;
    // It has several samples, and resolves only to an image of its own format.
    const size = { width: x + width, height: y + height };
    borrowed.set('disable', GL.SCISSOR_TEST);
    const resolves = (format: number): boolean =>
      ScratchTarget.during(borrowed, size, [format], (target) => {
        borrowed.bindFramebuffer(framebuffer, GL.READ_FRAMEBUFFER);
        blit(borrowed, size, GL.COLOR_BUFFER_BIT);
        target.bindForReading();
        return read();
      });
    return [GL.RGBA8, GL.RGB8].some(resolves) ? pixels : undefined;
  });
}
