import { paints } from '../../core/api/functions.ts';
import * as GL from '../../core/api/gl.ts';
import type { Capture } from '../../core/format/capture.ts';
import { type ImageRef, mainTargetOf } from '../../core/state/image-ref.ts';
import type { FramebufferObject } from '../../core/state/model/objects.ts';
import { StateCursor } from '../../core/state/state-cursor.ts';
import { runToEnd, type Steps } from '../../core/steps/steps.ts';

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

const CALLS_PER_STEP = 4096;

export const listPaints = (capture: Capture): Paint[] => runToEnd(findPaints(capture));

export function* findPaints(capture: Capture): Steps<Paint[]> {
  const cursor = new StateCursor(capture).withoutUniforms();
  let last: { framebuffer: FramebufferObject; writtenAt: number; target?: ImageRef } | undefined;
  const found: Paint[] = [];
  // A page goes on drawing, to no effect, until the event tells it of the loss.
  const lost = new Set<number>();
  for (let call = 0; call < capture.callCount; call++) {
    if (call % CALLS_PER_STEP === 0) {
      cursor.seek(call - 1);
      yield call / capture.callCount;
    }
    const position = capture.positionOf(call);
    const fn = capture.tape.functionAt(position);
    const context = capture.tape.contextAt(position);
    if (fn.name === 'loseContext') lost.add(context);
    if (!paints(fn) || lost.has(context)) continue;
    const state = cursor.seek(call).contexts[context];
    if (!state) continue;
    const framebuffer = state.drawFramebuffer.value;
    if (last?.framebuffer !== framebuffer || last.writtenAt !== framebuffer.writtenAt)
      last = { framebuffer, writtenAt: framebuffer.writtenAt, target: mainTargetOf(state, context) };
    const rasterizes = !state.setting(GL.RASTERIZER_DISCARD);
    found.push({ call, context, framebuffer: framebuffer.id, target: last.target, rasterizes });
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
