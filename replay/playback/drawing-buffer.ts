import * as GL from '../../core/api/gl.ts';
import { SETTINGS } from '../../core/api/settings.ts';
import { flipRows, type Picture } from '../../core/format/picture.ts';
import { borrow } from '../../gl/context/borrowed-context.ts';
import { readCanvas } from '../../gl/images/canvas.ts';
import type { ReplayContext } from '../portability/replay-context.ts';

const CLEARING = SETTINGS.filter(
  ({ setter, lead: [cap] }) => /^clear|Mask/.test(setter) || cap === GL.SCISSOR_TEST || cap === GL.RASTERIZER_DISCARD,
);

export function readPicture(context: ReplayContext): Picture {
  const { drawingBufferWidth: width, drawingBufferHeight: height } = context.gl;
  return { width, height, pixels: flipRows(readCanvas(context, { x: 0, y: 0, width, height }), width) };
}

/** Empties the drawing buffer, as the browser does once it has shown it, whatever the state. */
export function emptyDrawingBuffer(context: ReplayContext): void {
  borrow(context, (borrowed) => {
    borrowed.bindFramebuffer(null, GL.DRAW_FRAMEBUFFER);
    borrowed.resetSettings(CLEARING);
    if (context.webgl2 || context.has('WEBGL_draw_buffers'))
      borrowed.change(GL.DRAW_BUFFER0, (buffer: number) => context.call('drawBuffers', [buffer]), GL.BACK);
    context.gl.clear(GL.COLOR_BUFFER_BIT | GL.DEPTH_BUFFER_BIT | GL.STENCIL_BUFFER_BIT);
  });
}

export function resizeDrawingBuffer(context: ReplayContext, width: number, height: number): void {
  const { canvas } = context;
  if (canvas.width !== width) canvas.width = width;
  if (canvas.height !== height) canvas.height = height;
  emptyDrawingBuffer(context);
}
