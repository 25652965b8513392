// Which objects' contents a call writes, by the API table. The recorder asks after every upload and draw, and has no
// time for an `Effect`.
import { argument, type Called } from '../api/arguments.ts';
import * as GL from '../api/gl.ts';
import type { ContextState } from '../state/model/context-state.ts';
import type { GlObject } from '../state/model/objects.ts';
import { boundBuffer } from '../state/rules/buffers.ts';
import { textureAt } from '../state/rules/texture-images.ts';

/** The target whose object an upload, a copy or a read writes to. Undefined for any other call, and for a blit. */
export function writtenTargetOf(call: Called): number | undefined {
  const { category, coreName } = call.fn;
  if (coreName === 'readPixels') return GL.PIXEL_PACK_BUFFER;
  if (category !== 'upload' && category !== 'copy') return undefined;
  return argument<number | undefined>(call, 'writeTarget') ?? argument<number | undefined>(call, 'target');
}

export const objectAt = (state: ContextState, target: number): GlObject | null =>
  target === GL.RENDERBUFFER ? state.renderbuffer.value : (boundBuffer(state, target) ?? textureAt(state, target));

/** Visits at least every object that a draw, a clear or a blit would write now. */
export function visitPainted(
  { drawFramebuffer, feedback, canvas }: ContextState,
  visit: (object: GlObject) => void,
): void {
  if (drawFramebuffer.value !== canvas)
    for (const { value } of drawFramebuffer.value.attachments.values()) if (value) visit(value.object);
  if (feedback.value.active.value) for (const { buffer } of feedback.value.buffers) if (buffer) visit(buffer);
}
