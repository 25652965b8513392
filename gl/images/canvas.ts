import * as GL from '../../core/api/gl.ts';
import { floatsAsBytes } from '../../core/format/picture.ts';
import { type BorrowedContext, borrow } from '../context/borrowed-context.ts';
import type { GlContext } from '../context/gl-context.ts';
import type { Area } from '../context/scratch-target.ts';

export const isFloatCanvas = ({ gl }: GlContext): boolean => gl.drawingBufferFormat === GL.RGBA16F;

export function bindCanvasForReading(borrowed: BorrowedContext): void {
  const { gl, webgl2 } = borrowed;
  borrowed.bindFramebuffer(null, GL.READ_FRAMEBUFFER);
  if (webgl2 && gl.getParameter(GL.READ_BUFFER) === GL.NONE)
    borrowed.change(GL.READ_BUFFER, (source: number) => gl.readBuffer(source), GL.BACK);
}

/** RGBA bytes, bottom row first. `lastPixel` is left standing if GL reads nothing. */
export function readCanvas(
  context: GlContext,
  { x, y, width, height }: Area,
  lastPixel: number[] = [],
): Uint8Array<ArrayBuffer> {
  const { gl } = context;
  const floating = isFloatCanvas(context);
  const pixels = new (floating ? Float32Array : Uint8Array)(width * height * 4);
  if (pixels.length > 0)
    pixels.set(
      lastPixel.map((byte) => (floating ? byte / 255 : byte)),
      pixels.length - 4,
    );
  borrow(context, (borrowed) => {
    borrowed.forReading();
    bindCanvasForReading(borrowed);
    gl.readPixels(x, y, width, height, GL.RGBA, floating ? GL.FLOAT : GL.UNSIGNED_BYTE, pixels);
  });
  return pixels instanceof Uint8Array ? pixels : floatsAsBytes(pixels);
}
