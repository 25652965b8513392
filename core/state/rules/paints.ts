import { argument, type Called } from '../../api/arguments.ts';
import { hasParam } from '../../api/functions.ts';
import * as GL from '../../api/gl.ts';
import { type ContextState, colorMaskOf } from '../model/context-state.ts';

export type Aspect = 'color' | 'depth' | 'stencil';

const BITS = { color: GL.COLOR_BUFFER_BIT, depth: GL.DEPTH_BUFFER_BIT, stencil: GL.STENCIL_BUFFER_BIT };
const CLEARED_BUFFERS: Record<Aspect, unknown[]> = {
  color: [GL.COLOR],
  depth: [GL.DEPTH, GL.DEPTH_STENCIL],
  stencil: [GL.STENCIL, GL.DEPTH_STENCIL],
};
const ASPECTS: Record<number, Aspect[] | undefined> = {
  [GL.DEPTH_ATTACHMENT]: ['depth'],
  [GL.STENCIL_ATTACHMENT]: ['stencil'],
  [GL.DEPTH_STENCIL_ATTACHMENT]: ['depth', 'stencil'],
};
const COLOR: Aspect[] = ['color'];

export const aspectsAt = (attachmentPoint: number): Aspect[] => ASPECTS[attachmentPoint] ?? COLOR;

export const isDrawnTo = (s: ContextState, drawBuffer: number): boolean =>
  (s.drawFramebuffer.value.drawBuffers.value[drawBuffer] ?? GL.NONE) !== GL.NONE;

export const isTested = (s: ContextState, aspect: 'depth' | 'stencil'): boolean =>
  !!s.setting(aspect === 'depth' ? GL.DEPTH_TEST : GL.STENCIL_TEST);

export const stencilBits = (s: ContextState, pname: number): number => (s.setting(pname) as number) & 0xff;

/** Whether the arguments of a clear or a blit name an aspect. */
export function names(call: Called, aspect: Aspect, drawBuffer?: number): boolean {
  if (hasParam(call.fn, 'mask')) return (argument(call, 'mask') & BITS[aspect]) !== 0;
  const isBuffer = CLEARED_BUFFERS[aspect].includes(argument(call, 'buffer'));
  return isBuffer && (aspect !== 'color' || argument(call, 'drawbuffer') === drawBuffer);
}

/** Whether the write masks, the tests' switches and `drawBuffers` let nothing of a draw or a clear through. */
export function isAspectMasked(s: ContextState, isDraw: boolean, aspect: Aspect, drawBuffer = 0): boolean {
  if (aspect === 'color') return !isDrawnTo(s, drawBuffer) || !colorMaskOf(s, drawBuffer).value.some(Boolean);
  if (isDraw && !isTested(s, aspect)) return true;
  if (aspect === 'depth') return !s.setting(GL.DEPTH_WRITEMASK);
  return !stencilBits(s, GL.STENCIL_WRITEMASK) && !(isDraw && stencilBits(s, GL.STENCIL_BACK_WRITEMASK));
}

/** Whether a draw, a clear or a blit can change an aspect of the draw framebuffer. */
export function canPaint(s: ContextState, call: Called, aspect: Aspect, drawBuffer = 0): boolean {
  const { category } = call.fn;
  if (category !== 'draw' && !names(call, aspect, drawBuffer)) return false;
  if (category === 'copy') return aspect !== 'color' || isDrawnTo(s, drawBuffer);
  return !s.setting(GL.RASTERIZER_DISCARD) && !isAspectMasked(s, category === 'draw', aspect, drawBuffer);
}

export function paintAttachments(s: ContextState, call: Called): void {
  for (const [point, { value }] of s.drawFramebuffer.value.attachments) {
    if (!value) continue;
    const drawBuffer = point - GL.COLOR_ATTACHMENT0;
    if (aspectsAt(point).some((aspect) => canPaint(s, call, aspect, drawBuffer))) s.touch(value.object);
    // An experiment may lift a mask or turn a test on, and a replay then has that to undo.
    else s.onWrite?.(value.object);
  }
}
