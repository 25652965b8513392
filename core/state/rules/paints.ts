import type { Called } from '../../api/arguments.ts';
import { argument } from '../../api/arguments.ts';
import type { GlFunction } from '../../api/functions.ts';
import { hasParam } from '../../api/functions.ts';
import * as GL from '../../api/gl.ts';
import type { ContextState } from '../model/context-state.ts';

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

/** Whether the arguments of a clear or a blit name an aspect. */
export function names(call: Called, aspect: Aspect, drawBuffer?: number): boolean {
  if (hasParam(call.fn, 'mask')) return (argument(call, 'mask') & BITS[aspect]) !== 0;
  return (
    CLEARED_BUFFERS[aspect].includes(argument(call, 'buffer')) &&
    (aspect !== 'color' || argument(call, 'drawbuffer') === drawBuffer)
  );
}

/** Whether a draw, a clear or a blit goes to an aspect of the draw framebuffer, whatever the write masks say. */
function reaches(s: ContextState, call: Called, aspect: Aspect, drawBuffer?: number): boolean {
  if (call.fn.category !== 'draw') return names(call, aspect, drawBuffer);
  return aspect === 'color' || !!s.setting(aspect === 'depth' ? GL.DEPTH_TEST : GL.STENCIL_TEST);
}

export function paintAttachments(s: ContextState, fn: GlFunction, args: readonly unknown[]): void {
  for (const [point, { value }] of s.drawFramebuffer.value.attachments) {
    if (!value) continue;
    const isReached = aspectsAt(point).some((aspect) => reaches(s, { fn, args }, aspect, point - GL.COLOR_ATTACHMENT0));
    if (isReached) s.touch(value.object);
    // An experiment may turn a test on for one draw, and a replay then has that to undo.
    else if (fn.category === 'draw') s.onWrite?.(value.object);
  }
}
