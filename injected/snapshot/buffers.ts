import * as GL from '../../core/api/gl.ts';
import { elementBytesOf, viewAs } from '../../core/format/data-view.ts';
import type { BufferObject, BufferRange, FeedbackObject, VertexArrayObject } from '../../core/state/model/objects.ts';
import { NEVER } from '../../core/state/model/slot.ts';
import { Unreadable } from '../../gl/context/gl-context.ts';
import { readBufferBytes } from '../../gl/context/read-buffer.ts';
import { webgl1Buffers } from '../tracking/kept-contents.ts';
import { plainArrayOf } from '../tracking/page-data.ts';
import { rescuedCopyOf } from '../tracking/rescued-buffers.ts';
import { trackedFor } from '../tracking/tracked.ts';
import { type ContextSnapshot, idOf } from './context-snapshot.ts';

function readBuffer({ borrowed }: ContextSnapshot, buffer: BufferObject): Uint8Array {
  if (!borrowed.webgl2) return webgl1Buffers.get(buffer)?.slice() ?? new Uint8Array(buffer.byteLength);
  const handle = buffer.deleted ? rescuedCopyOf(buffer) : trackedFor(buffer).handle;
  if (!handle) throw new Unreadable('the page has deleted it');
  return readBufferBytes(borrowed, handle, buffer.byteLength);
}

export function writeBuffer(snapshot: ContextSnapshot, buffer: BufferObject): void {
  const { out } = snapshot;
  const { id, holds, byteLength, uploadedAs, usage } = buffer;
  if (holds === 'nothing') return;
  const target = holds === 'indices' ? GL.ELEMENT_ARRAY_BUFFER : GL.ARRAY_BUFFER;
  out.call('bindBuffer', target, id);
  const bytes = byteLength > 0 && snapshot.contentsOf(buffer, () => readBuffer(snapshot, buffer));
  // The array type of the page's upload is kept, since it tells how the page meant the bytes.
  const type =
    uploadedAs && uploadedAs !== 'Array' && byteLength % elementBytesOf(uploadedAs) === 0 ? uploadedAs : 'Uint8Array';
  const empty = uploadedAs === 'Array' && byteLength === 0 ? plainArrayOf([]) : byteLength;
  out.call('bufferData', target, bytes ? viewAs(type, bytes) : empty, usage);
}

/** Writes what a vertex array holds, for the one that is bound. */
export function writeAttributes({ out }: ContextSnapshot, { elementBuffer, attributes }: VertexArrayObject): void {
  out.call('bindBuffer', GL.ELEMENT_ARRAY_BUFFER, idOf(elementBuffer.value));
  attributes.forEach(({ enabled, pointer, divisor }, index) => {
    const { buffer, size, type, normalized, integer, stride, offset } = pointer;
    if (buffer || size !== 4 || type !== GL.FLOAT || normalized || stride || offset) {
      // Only deleting its buffer leaves a pointer with an offset and no buffer.
      const passing = !buffer && offset !== 0 ? out.create('buffer') : 0;
      out.call('bindBuffer', GL.ARRAY_BUFFER, passing || idOf(buffer));
      if (integer) out.call('vertexAttribIPointer', index, size, type, stride, offset);
      else out.call('vertexAttribPointer', index, size, type, normalized, stride, offset);
      if (passing) out.delete('buffer', passing);
    }
    if (enabled.value) out.call('enableVertexAttribArray', index);
    // It changes nothing, but tells the checks that the page switched this array off on purpose.
    else if (buffer && enabled.setAt !== NEVER) out.call('disableVertexAttribArray', index);
    if (divisor.value !== 0) out.call('vertexAttribDivisor', index, divisor.value);
  });
}

export function writeVertexArray(snapshot: ContextSnapshot, vertexArray: VertexArrayObject): void {
  if (!vertexArray.everBound) return;
  snapshot.out.call('bindVertexArray', vertexArray.id);
  writeAttributes(snapshot, vertexArray);
  snapshot.out.call('bindVertexArray', 0);
}

export function writeRanges({ out }: ContextSnapshot, target: number, ranges: BufferRange[]): void {
  ranges.forEach(({ buffer, offset, size }, index) => {
    if (buffer && size > 0) out.call('bindBufferRange', target, index, buffer.id, offset, size);
    else if (buffer) out.call('bindBufferBase', target, index, buffer.id);
  });
}

export function writeFeedback(snapshot: ContextSnapshot, feedback: FeedbackObject): void {
  const { out } = snapshot;
  if (!feedback.everBound) return;
  out.call('bindTransformFeedback', GL.TRANSFORM_FEEDBACK, feedback.id);
  writeRanges(snapshot, GL.TRANSFORM_FEEDBACK_BUFFER, feedback.buffers);
  out.call('bindTransformFeedback', GL.TRANSFORM_FEEDBACK, 0);
  out.call('bindBuffer', GL.TRANSFORM_FEEDBACK_BUFFER, 0);
}
