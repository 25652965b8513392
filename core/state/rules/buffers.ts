import * as GL from '../../api/gl.ts';
import { elementBytesOf, numbersOf } from '../../format/data-view.ts';
import { START_MODULUS } from '../../format/layout.ts';
import type { Data } from '../../format/records.ts';
import { BUFFER_TARGETS, type ContextState } from '../model/context-state.ts';
import type { BufferObject, BufferRange } from '../model/objects.ts';
import { put, type Slot } from '../model/slot.ts';

const WEBGL1_USAGES = [GL.STATIC_DRAW, GL.DYNAMIC_DRAW, GL.STREAM_DRAW];
const WEBGL2_USAGES = [
  ...WEBGL1_USAGES,
  GL.STATIC_READ,
  GL.DYNAMIC_READ,
  GL.STREAM_READ,
  GL.STATIC_COPY,
  GL.DYNAMIC_COPY,
  GL.STREAM_COPY,
];
/** Browsers refuse sizes and offsets that don't fit a signed 32-bit integer. */
export const MAX_BYTES = 2 ** 31 - 1;

function bindingOf(s: ContextState, target: number): Slot<BufferObject | null> | undefined {
  if (target === GL.ARRAY_BUFFER) return s.buffers[0];
  if (target === GL.ELEMENT_ARRAY_BUFFER) return s.vertexArray.value.elementBuffer;
  return s.buffers[BUFFER_TARGETS.indexOf(target)];
}

export const boundBuffer = (s: ContextState, target: number): BufferObject | null =>
  bindingOf(s, target)?.value ?? null;

/** Counts a container's change from one buffer to another, and gives the new one. */
export function hold(before: BufferObject | null, after: BufferObject | null): BufferObject | null {
  if (before) before.holders--;
  if (after) after.holders++;
  return after;
}

/** A buffer's first binding fixes it as index data or other data. Only the copy targets take both. */
function claim(s: ContextState, buffer: BufferObject | null, target: number): boolean {
  if (buffer === null) return true;
  if (buffer.owner !== s || buffer.deleted) return false;
  const wanted = target === GL.ELEMENT_ARRAY_BUFFER ? 'indices' : 'data';
  if (buffer.holds === 'nothing') {
    buffer.holds = wanted;
    s.touch(buffer);
  }
  return buffer.holds === wanted || target === GL.COPY_READ_BUFFER || target === GL.COPY_WRITE_BUFFER;
}

export function bindBuffer(s: ContextState, target: number, buffer: BufferObject | null): void {
  const binding = bindingOf(s, target);
  if (!binding || !claim(s, buffer, target)) return;
  if (target === GL.ELEMENT_ARRAY_BUFFER) {
    hold(binding.value, buffer);
    // Binding the same buffer again is a write, but leaves a replay nothing to undo.
    if (binding.value === buffer) s.vertexArray.value.writtenAt = s.now;
    else s.touch(s.vertexArray.value);
  } else if (target === GL.ARRAY_BUFFER) s.lingeringArrayBuffer = null;
  put(s, binding, buffer);
}

function setRange(
  s: ContextState,
  range: BufferRange,
  buffer: BufferObject | null,
  offset: number,
  size: number,
): void {
  range.buffer = buffer;
  range.offset = offset;
  range.size = size;
  range.setAt = s.now;
}

function bindIndexed(
  s: ContextState,
  target: number,
  index: number,
  buffer: BufferObject | null,
  offset: number,
  size: number,
): void {
  const feedback = target === GL.TRANSFORM_FEEDBACK_BUFFER ? s.feedback.value : null;
  const range = feedback ? feedback.buffers[index] : target === GL.UNIFORM_BUFFER ? s.uniformBuffers[index] : undefined;
  if (!range || feedback?.active.value || !claim(s, buffer, target)) return;
  if (feedback) {
    hold(range.buffer, buffer);
    s.touch(feedback);
  }
  setRange(s, range, buffer, offset, size);
  bindBuffer(s, target, buffer);
}

export function bindBufferBase(s: ContextState, target: number, index: number, buffer: BufferObject | null): void {
  bindIndexed(s, target, index, buffer, 0, 0);
}

export function bindBufferRange(
  s: ContextState,
  target: number,
  index: number,
  buffer: BufferObject | null,
  offset: number,
  size: number,
): void {
  if (offset < 0 || size < 0 || offset > MAX_BYTES || size > MAX_BYTES) return;
  const aligned =
    target === GL.UNIFORM_BUFFER ? offset % s.limits.uniformBufferAlignment === 0 : offset % 4 === 0 && size % 4 === 0;
  if (buffer === null || (aligned && size > 0)) bindIndexed(s, target, index, buffer, offset, size);
}

/** Whether `srcOffset` and `length` lie within the page's array. */
export const rangeFits = (data: Data, srcOffset = 0, length = 0): boolean =>
  (data.start === srcOffset || (data.byteLength > 0 && data.start === srcOffset % START_MODULUS)) &&
  (length === 0 || data.byteLength === length * elementBytesOf(data.type));

/** WebGL forbids any use of a buffer that is bound both for transform feedback and for something else. */
export function isDoublyBound(s: ContextState, buffer: BufferObject): boolean {
  if (buffer.holders === 0 || !isInRanges(s.feedback.value.buffers, buffer)) return false;
  return (
    s.buffers.some(({ value }, n) => value === buffer && BUFFER_TARGETS[n] !== GL.TRANSFORM_FEEDBACK_BUFFER) ||
    isInRanges(s.uniformBuffers, buffer) ||
    s.vertexArray.value.attributes.some(({ pointer }) => pointer.buffer === buffer)
  );
}

function isInRanges(ranges: BufferRange[], buffer: BufferObject): boolean {
  for (const range of ranges) if (range.buffer === buffer) return true;
  return false;
}

function usableBuffer(s: ContextState, target: number): BufferObject | null {
  const buffer = boundBuffer(s, target);
  return buffer && !isDoublyBound(s, buffer) ? buffer : null;
}

/** Gives the buffer that the call changed, or null when GL refuses it. */
export function bufferData(
  s: ContextState,
  target: number,
  source: Data | number | null,
  usage: number,
  srcOffset?: number,
  length?: number,
): BufferObject | null {
  const buffer = usableBuffer(s, target);
  if (!buffer || source === null || !(s.webgl2 ? WEBGL2_USAGES : WEBGL1_USAGES).includes(usage)) return null;
  if (typeof source === 'number') {
    if (source < 0 || source > MAX_BYTES) return null;
    buffer.byteLength = source;
    buffer.uploadedAs = null;
  } else if (source.fromSequence) {
    // An Array is converted to a size, which is 0 unless it has just one element.
    const size = source.byteLength === 8 ? numbersOf(source)[0] | 0 : 0;
    if (size < 0) return null;
    buffer.byteLength = size;
    buffer.uploadedAs = 'Array';
  } else {
    if (!rangeFits(source, srcOffset, length)) return null;
    buffer.byteLength = source.byteLength;
    buffer.uploadedAs = source.type;
  }
  buffer.usage = usage;
  buffer.allocatedAt = s.now;
  s.touch(buffer);
  return buffer;
}

/** Gives the buffer that the call changed, or null when GL refuses it. */
export function bufferSubData(
  s: ContextState,
  target: number,
  offset: number,
  source: Data | null,
  srcOffset?: number,
  length?: number,
): BufferObject | null {
  const buffer = usableBuffer(s, target);
  if (!buffer || !source || !rangeFits(source, srcOffset, length)) return null;
  if (offset < 0 || offset + source.byteLength > buffer.byteLength) return null;
  buffer.uploadedAs = source.type;
  s.touch(buffer);
  return buffer;
}

export function copyBufferSubData(
  s: ContextState,
  readTarget: number,
  writeTarget: number,
  readOffset: number,
  writeOffset: number,
  size: number,
): void {
  const from = usableBuffer(s, readTarget);
  const to = usableBuffer(s, writeTarget);
  if (!from || !to || from.holds !== to.holds || Math.min(readOffset, writeOffset, size) < 0) return;
  if (readOffset + size > from.byteLength || writeOffset + size > to.byteLength) return;
  if (from !== to || Math.abs(readOffset - writeOffset) >= size) s.touch(to);
}

/** Unbinds it from the context and from the bound containers. Other containers keep it alive. */
export function deleteBuffer(s: ContextState, buffer: BufferObject | null): void {
  if (!s.markDeleted(buffer)) return;
  if (s.buffers[0].value === buffer) s.lingeringArrayBuffer = buffer;
  for (const binding of s.buffers) if (binding.value === buffer) put(s, binding, null);
  for (const range of s.uniformBuffers) if (range.buffer === buffer) setRange(s, range, null, 0, 0);
  for (const range of s.feedback.value.buffers) {
    if (range.buffer !== buffer) continue;
    setRange(s, range, hold(buffer, null), 0, 0);
    s.touch(s.feedback.value);
  }
  const vertexArray = s.vertexArray.value;
  if (vertexArray.elementBuffer.value === buffer) bindBuffer(s, GL.ELEMENT_ARRAY_BUFFER, null);
  for (const { pointer } of vertexArray.attributes) {
    if (pointer.buffer !== buffer) continue;
    pointer.buffer = hold(buffer, null);
    pointer.setAt = s.now;
    s.touch(vertexArray);
  }
}
