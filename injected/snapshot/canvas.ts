import * as GL from '../../core/api/gl.ts';
import { Unreadable } from '../../gl/context/gl-context.ts';
import { isFloatCanvas } from '../../gl/images/canvas.ts';
import { isMidFrame } from '../presentation/activity.ts';
import { firstPaintedPixel, readPageCanvas } from '../readback/canvas.ts';
import { readThroughBlit, rgbaSurface, type Surface } from '../readback/surfaces.ts';
import type { ContextSnapshot } from './context-snapshot.ts';
import { RESOLVED_SAMPLES, writeBufferChoices } from './framebuffers.ts';
import { paint } from './paint.ts';

function blitCanvas({ borrowed, watch }: ContextSnapshot, internalformat: number, mask: number): Surface {
  if (!borrowed.webgl2) throw new Unreadable("WebGL 1 can't read depth, stencil or floats");
  borrowed.bindFramebuffer(null, GL.READ_FRAMEBUFFER);
  return readThroughBlit(borrowed, internalformat, watch.width, watch.height, mask);
}

/** Null when the canvas is empty. */
function readColors(snapshot: ContextSnapshot): Surface | null {
  const { watch } = snapshot;
  const { context, width, height } = watch;
  if (watch.isEmpty) return null;
  const pixels = readPageCanvas(context, 0, 0, width, height);
  watch.startFrom(pixels);
  if (firstPaintedPixel(context, pixels) < 0) return null;
  if (isFloatCanvas(context)) return blitCanvas(snapshot, GL.RGBA16F, GL.COLOR_BUFFER_BIT);
  const srgb = context.gl.drawingBufferFormat === GL.SRGB8_ALPHA8;
  return rgbaSurface(
    width,
    height,
    pixels,
    !srgb ? GL.RGBA : context.state.webgl2 ? GL.SRGB8_ALPHA8 : GL.SRGB_ALPHA_EXT,
  );
}

function readDepthAndStencil(snapshot: ContextSnapshot, mask: number): Surface {
  const surface = blitCanvas(snapshot, GL.DEPTH24_STENCIL8, mask);
  // Firefox refuses this blit to a texture of any format.
  if (mask === GL.DEPTH_BUFFER_BIT && snapshot.borrowed.context.drainErrors().length > 0)
    throw new Unreadable(
      "this browser can't copy the depth of a canvas that has no stencil, so only its colours are kept",
    );
  return surface;
}

function paintCanvas(snapshot: ContextSnapshot): void {
  const { out, borrowed } = snapshot;
  const { depth, stencil, antialias, preserveDrawingBuffer } = borrowed.context.attributes;
  const colors = snapshot.contentsOf(undefined, () => readColors(snapshot));
  // The browser empties depth and stencil together with the colours, so between frames there is mostly nothing to read.
  if (!colors && !preserveDrawingBuffer && !isMidFrame()) return;
  const mask = (depth ? GL.DEPTH_BUFFER_BIT : 0) | (stencil ? GL.STENCIL_BUFFER_BIT : 0);
  const others = mask ? snapshot.contentsOf(undefined, () => readDepthAndStencil(snapshot, mask)) : undefined;
  const painted = [colors, others].filter((surface) => surface && paint(out, surface));
  if (antialias && painted.length > 0)
    snapshot.note(`The canvas is antialiased, and was not empty: ${RESOLVED_SAMPLES}.`);
}

/** Writes what the drawing buffer holds, and how the canvas's framebuffer is set. */
export function writeCanvas(snapshot: ContextSnapshot): void {
  if (snapshot.borrowed.context.hasPaintedCanvas) paintCanvas(snapshot);
  snapshot.out.call('bindFramebuffer', GL.FRAMEBUFFER, 0);
  writeBufferChoices(snapshot, snapshot.state.canvas);
}
