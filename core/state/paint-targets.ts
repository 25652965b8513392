import { paints } from '../api/functions.ts';
import * as GL from '../api/gl.ts';
import type { Capture } from '../format/capture.ts';
import { type ImageRef, mainTargetOf } from '../images/image-ref.ts';
import { StateCursor } from './state-cursor.ts';

/** A call that draws, clears or blits, and the id of the framebuffer that it goes to; 0 is the canvas. */
export interface Paint {
  call: number;
  context: number;
  framebuffer: number;
  /** Undefined for a framebuffer with no attachment. */
  target?: ImageRef;
  /** False under RASTERIZER_DISCARD. */
  rasterizes: boolean;
}

export function listPaints(capture: Capture): Paint[] {
  const cursor = new StateCursor(capture);
  const found: Paint[] = [];
  // A page goes on drawing, to no effect, until the event tells it of the loss.
  const lost = new Set<number>();
  for (let call = 0; call < capture.callCount; call++) {
    const position = capture.positionOf(call);
    const fn = capture.tape.functionAt(position);
    const context = capture.tape.contextAt(position);
    if (fn.name === 'loseContext') lost.add(context);
    if (!paints(fn) || lost.has(context)) continue;
    const state = cursor.seek(call).contexts[context];
    if (state)
      found.push({
        call,
        context,
        framebuffer: state.drawFramebuffer.value.id,
        target: mainTargetOf(state, context),
        rasterizes: !state.setting(GL.RASTERIZER_DISCARD),
      });
  }
  return found;
}

/** The last call that drew to a canvas, or to one context's canvas. It is what `--call` means when left out. */
export function lastCanvasPaint(found: Paint[], context?: number): Paint | undefined {
  const onCanvas = found.filter(
    (paint) => paint.framebuffer === 0 && (context === undefined || paint.context === context),
  );
  return onCanvas.findLast(({ rasterizes }) => rasterizes) ?? onCanvas.at(-1);
}
