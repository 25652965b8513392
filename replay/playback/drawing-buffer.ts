import * as GL from '../../core/api/gl.ts';
import type { Picture } from '../../core/format/picture.ts';
import { flipRows, floatsAsBytes } from '../../core/format/picture.ts';
import type { ReplayContext } from '../portability/replay-context.ts';
import { borrowing, type Change, pixelStore, switchedOff } from './borrow.ts';

/** From the bottom left. */
export interface Area {
  x: number;
  y: number;
  width: number;
  height: number;
}

function onCanvas({ gl, webgl2 }: ReplayContext, target: number, binding: number): Change {
  const bind = (framebuffer: WebGLFramebuffer | null): void =>
    gl.bindFramebuffer(webgl2 ? target : GL.FRAMEBUFFER, framebuffer);
  return [webgl2 ? binding : GL.FRAMEBUFFER_BINDING, bind, null];
}

function readBytes({ gl }: ReplayContext, { x, y, width, height }: Area): Uint8Array<ArrayBuffer> {
  const floating = (gl as { drawingBufferFormat?: number }).drawingBufferFormat === GL.RGBA16F;
  const pixels = new (floating ? Float32Array : Uint8Array)(width * height * 4);
  gl.readPixels(x, y, width, height, GL.RGBA, floating ? GL.FLOAT : GL.UNSIGNED_BYTE, pixels);
  return pixels instanceof Uint8Array ? pixels : floatsAsBytes(pixels);
}

/** Top row first. */
export function readCanvasArea(context: ReplayContext, area: Area): Uint8Array<ArrayBuffer> {
  const { gl, webgl2 } = context;
  const changes: Change[] = [
    onCanvas(context, GL.READ_FRAMEBUFFER, GL.READ_FRAMEBUFFER_BINDING),
    pixelStore(gl, GL.PACK_ALIGNMENT, 4),
  ];
  if (webgl2) {
    changes.push(
      [GL.READ_BUFFER, (source: number) => gl.readBuffer(source), GL.BACK],
      [GL.PIXEL_PACK_BUFFER_BINDING, (buffer: WebGLBuffer) => gl.bindBuffer(GL.PIXEL_PACK_BUFFER, buffer), null],
      ...[GL.PACK_ROW_LENGTH, GL.PACK_SKIP_PIXELS, GL.PACK_SKIP_ROWS].map((pname) => pixelStore(gl, pname, 0)),
    );
  }
  return flipRows(
    borrowing(gl, changes, () => readBytes(context, area)),
    area.width,
  );
}

export function readPicture(context: ReplayContext): Picture {
  const { drawingBufferWidth: width, drawingBufferHeight: height } = context.gl;
  return { width, height, pixels: readCanvasArea(context, { x: 0, y: 0, width, height }) };
}

/** Empties the drawing buffer, as the browser does once it has shown it, whatever the state. */
export function emptyDrawingBuffer(context: ReplayContext): void {
  const { gl, webgl2 } = context;
  type Four = [never, never, never, never];
  const setMask = (mask: Four): unknown =>
    context.has('OES_draw_buffers_indexed') ? context.call('colorMaskiOES', 0, ...mask) : gl.colorMask(...mask);
  const changes: Change[] = [
    onCanvas(context, GL.DRAW_FRAMEBUFFER, GL.DRAW_FRAMEBUFFER_BINDING),
    switchedOff(gl, GL.SCISSOR_TEST),
    [GL.COLOR_WRITEMASK, setMask, [true, true, true, true]],
    [GL.COLOR_CLEAR_VALUE, (color: Four) => gl.clearColor(...color), [0, 0, 0, 0]],
    [GL.DEPTH_WRITEMASK, (flag: boolean) => gl.depthMask(flag), true],
    [GL.DEPTH_CLEAR_VALUE, (depth: number) => gl.clearDepth(depth), 1],
    [GL.STENCIL_WRITEMASK, (mask: number) => gl.stencilMaskSeparate(GL.FRONT, mask), 0xff],
    [GL.STENCIL_CLEAR_VALUE, (value: number) => gl.clearStencil(value), 0],
  ];
  if (webgl2) changes.push(switchedOff(gl, GL.RASTERIZER_DISCARD));
  if (webgl2 || context.has('WEBGL_draw_buffers')) {
    changes.push([GL.DRAW_BUFFER0, (buffer: number) => context.call('drawBuffers', [buffer]), GL.BACK]);
  }
  borrowing(gl, changes, () => gl.clear(GL.COLOR_BUFFER_BIT | GL.DEPTH_BUFFER_BIT | GL.STENCIL_BUFFER_BIT));
}

export function resizeDrawingBuffer(context: ReplayContext, width: number, height: number): void {
  const { canvas } = context;
  if (canvas.width !== width) canvas.width = width;
  if (canvas.height !== height) canvas.height = height;
  emptyDrawingBuffer(context);
}
