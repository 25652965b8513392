import { paints } from '../../core/api/functions.ts';
import * as GL from '../../core/api/gl.ts';
import { isMasked } from '../../core/effects/coverage.ts';
import type { Capture } from '../../core/format/capture.ts';
import { drawTargetsOf, type ImageRef, mainTargetOf } from '../../core/state/image-ref.ts';
import type { ContextState } from '../../core/state/model/context-state.ts';
import type { FramebufferObject } from '../../core/state/model/objects.ts';
import { StateCursor } from '../../core/state/state-cursor.ts';
import { runToEnd, type Steps } from '../../core/steps/steps.ts';

/** A call that draws, clears or blits, and the id of the framebuffer that it goes to; 0 is the canvas. */
export interface Paint {
  call: number;
  context: number;
  framebuffer: number;
  /** Undefined for a framebuffer with no attachment. In a pass whose draws write depth and no colour, it is the depth. */
  target?: ImageRef;
  /** False under RASTERIZER_DISCARD. */
  rasterizes: boolean;
  /** The browser shows its framebuffer, as it does a WebXR layer's. */
  isToLayer?: true;
}

const CALLS_PER_STEP = 4096;

/** A run of paints to one framebuffer, while its attachments stay the same. */
interface Run {
  framebuffer: FramebufferObject;
  writtenAt: number;
  target?: ImageRef;
  paints: Paint[];
  /** What its draws write. */
  hasColor: boolean;
  depth?: ImageRef;
}

function noteDraw(run: Run, state: ContextState, context: number): void {
  const written = drawTargetsOf(state, context).filter((target) => !isMasked(state, target, true));
  run.hasColor = written.some(({ image }) => image.aspect === 'color');
  run.depth ??= written.find(({ image }) => image.aspect === 'depth')?.image;
}

function endRun(run: Run | undefined): void {
  if (run?.depth && !run.hasColor) for (const paint of run.paints) paint.target = run.depth;
}

const paintsByCapture = new WeakMap<Capture, Paint[]>();

/** The list is shared: never change it. */
export const listPaints = (capture: Capture): Paint[] => runToEnd(findPaints(capture));

export function* findPaints(capture: Capture): Steps<Paint[]> {
  const known = paintsByCapture.get(capture);
  if (known) return known;
  const cursor = new StateCursor(capture).withoutUniforms();
  let run: Run | undefined;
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
    const { writtenAt } = framebuffer;
    if (run?.framebuffer !== framebuffer || run.writtenAt !== writtenAt) {
      endRun(run);
      run = { framebuffer, writtenAt, target: mainTargetOf(state, context), paints: [], hasColor: false };
    }
    if (framebuffer.id !== 0 && fn.category === 'draw' && !run.hasColor) noteDraw(run, state, context);
    const rasterizes = !state.setting(GL.RASTERIZER_DISCARD);
    const paint: Paint = { call, context, framebuffer: framebuffer.id, target: run.target, rasterizes };
    if (capture.manifest.contexts[context].layers?.includes(framebuffer.id)) paint.isToLayer = true;
    for (const list of [found, run.paints]) list.push(paint);
  }
  endRun(run);
  paintsByCapture.set(capture, found);
  return found;
}

/** The last call that drew to a canvas, or to one context's canvas. */
export function lastCanvasPaint(found: Paint[], context?: number): Paint | undefined {
  const onCanvas = found.filter(
    (paint) => paint.framebuffer === 0 && (context === undefined || paint.context === context),
  );
  return onCanvas.findLast(({ rasterizes }) => rasterizes) ?? onCanvas.at(-1);
}

/** The same, or a later one to a WebXR layer. It is what `--call` means when left out. */
export function lastShownPaint(found: Paint[], context?: number): Paint | undefined {
  const onCanvas = lastCanvasPaint(found, context);
  const onLayer = found.findLast((paint) => paint.isToLayer && (context === undefined || paint.context === context));
  return onLayer && onLayer.call > (onCanvas?.call ?? -1) ? onLayer : onCanvas;
}

/** Of a paint to a canvas or a layer. */
export const shownImageOf = ({ context, isToLayer, target }: Paint): ImageRef =>
  (isToLayer && target) || { context, object: 0 };
