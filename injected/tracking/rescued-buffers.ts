import * as GL from '../../core/api/gl.ts';
import { heldBy } from '../../core/state/model/living-objects.ts';
import type { BufferObject, GlObject } from '../../core/state/model/objects.ts';
import { borrow } from '../../gl/context/borrowed-context.ts';
import type { LiveContext } from './live-context.ts';
import { trackedOf } from './stamps.ts';

/**
 * A deleted buffer that an unbound vertex array holds still draws, but can't be bound, and so can't be read. Each
 * such buffer has a copy on the GPU, for as long as it is held.
 */
const copies = new WeakMap<BufferObject, WebGLBuffer>();

export const rescuedCopyOf = (buffer: BufferObject): WebGLBuffer | undefined => copies.get(buffer);

const modelBehind = (handle: unknown): GlObject | undefined =>
  typeof handle === 'object' && handle ? trackedOf(handle)?.model : undefined;

const isHeldBesides = (buffer: BufferObject, vertexArray: GlObject): boolean =>
  buffer.holders > 0 && buffer.holders > heldBy(vertexArray).filter((held) => held === buffer).length;

/** A buffer of index data copies only into another, and a first binding as elements is what makes one. */
const markAsIndices = (context: LiveContext, buffer: WebGLBuffer): void =>
  borrow(context, (borrowed) => {
    borrowed.bindNewVertexArray();
    context.gl.bindBuffer(GL.ELEMENT_ARRAY_BUFFER, buffer);
  });

/** Runs just before the page's `deleteBuffer`. */
export function rescueBuffer(context: LiveContext, handle: unknown): void {
  const { gl, state } = context;
  const buffer = modelBehind(handle);
  if (!state.webgl2 || buffer?.kind !== 'buffer' || !state.canUse(buffer) || buffer.byteLength === 0) return;
  if (!isHeldBesides(buffer, state.vertexArray.value)) return;
  // Copying a buffer of the bound transform feedback would raise an error.
  if (state.feedback.value.buffers.some((range) => range.buffer === buffer)) return;

  const copy = gl.createBuffer();
  if (buffer.holds === 'indices') markAsIndices(context, copy);
  borrow(context, (borrowed) => {
    borrowed.bindBuffer(GL.COPY_READ_BUFFER, handle as WebGLBuffer);
    borrowed.bindBuffer(GL.COPY_WRITE_BUFFER, copy);
    gl.bufferData(GL.COPY_WRITE_BUFFER, buffer.byteLength, GL.STATIC_COPY);
    gl.copyBufferSubData(GL.COPY_READ_BUFFER, GL.COPY_WRITE_BUFFER, 0, 0, buffer.byteLength);
  });
  copies.set(buffer, copy);
}

/** Runs just before the page's `deleteVertexArray`. The garbage collector frees the copies that this misses. */
export function releaseCopies({ gl, state }: LiveContext, handle: unknown): void {
  const vertexArray = modelBehind(handle);
  if (vertexArray?.kind !== 'vertexArray' || !state.canUse(vertexArray)) return;
  for (const buffer of heldBy(vertexArray) as BufferObject[]) {
    const copy = copies.get(buffer);
    if (copy && !isHeldBesides(buffer, vertexArray)) gl.deleteBuffer(copy);
  }
}
