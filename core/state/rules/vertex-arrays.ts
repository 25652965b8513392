import * as GL from '../../api/gl.ts';
import type { ConstantAttribute, ContextState } from '../model/context-state.ts';
import type { VertexArrayObject } from '../model/objects.ts';
import { put } from '../model/slot.ts';
import { hold, MAX_BYTES } from './buffers.ts';

export function bindVertexArray(s: ContextState, vertexArray: VertexArrayObject | null): void {
  if (vertexArray && (vertexArray.owner !== s || vertexArray.deleted)) return;
  if (vertexArray) vertexArray.everBound = true;
  put(s, s.vertexArray, vertexArray ?? s.defaultVertexArray);
}

export function deleteVertexArray(s: ContextState, vertexArray: VertexArrayObject | null): void {
  if (!s.markDeleted(vertexArray)) return;
  if (s.vertexArray.value === vertexArray) bindVertexArray(s, null);
  vertexArray.elementBuffer.value = hold(vertexArray.elementBuffer.value, null);
  for (const { pointer } of vertexArray.attributes) pointer.buffer = hold(pointer.buffer, null);
}

function setEnabled(s: ContextState, index: number, enabled: boolean): void {
  const vertexArray = s.vertexArray.value;
  if (index >= vertexArray.attributes.length) return;
  put(s, vertexArray.attributes[index].enabled, enabled);
  s.touch(vertexArray);
}

export const enableVertexAttribArray = (s: ContextState, index: number): void => setEnabled(s, index, true);
export const disableVertexAttribArray = (s: ContextState, index: number): void => setEnabled(s, index, false);

export function vertexAttribDivisor(s: ContextState, index: number, divisor: number): void {
  const vertexArray = s.vertexArray.value;
  if (index >= vertexArray.attributes.length) return;
  put(s, vertexArray.attributes[index].divisor, divisor);
  s.touch(vertexArray);
}

/** What a pointer's stride and offset must be multiples of; 0 when GL refuses the type or its size. */
function alignmentOf(s: ContextState, type: number, size: number, integer: boolean): number {
  switch (type) {
    case GL.FLOAT:
      return integer ? 0 : 4;
    case GL.BYTE:
    case GL.UNSIGNED_BYTE:
      return 1;
    case GL.SHORT:
    case GL.UNSIGNED_SHORT:
      return 2;
    case GL.INT:
    case GL.UNSIGNED_INT:
      return s.webgl2 ? 4 : 0;
    case GL.HALF_FLOAT:
      return s.webgl2 && !integer ? 2 : 0;
    case GL.INT_2_10_10_10_REV:
    case GL.UNSIGNED_INT_2_10_10_10_REV:
      return s.webgl2 && !integer && size === 4 ? 4 : 0;
    default:
      return 0;
  }
}

function setPointer(
  s: ContextState,
  index: number,
  size: number,
  type: number,
  normalized: boolean,
  integer: boolean,
  stride: number,
  offset: number,
): void {
  const vertexArray = s.vertexArray.value;
  const buffer = s.buffers[0].value;
  const alignment = alignmentOf(s, type, size, integer);
  if (index >= vertexArray.attributes.length || offset < 0 || offset > MAX_BYTES) return;
  const fits =
    size >= 1 &&
    size <= 4 &&
    alignment > 0 &&
    stride >= 0 &&
    stride <= 255 &&
    ((stride | offset) & (alignment - 1)) === 0;
  // With no buffer the call only takes the old one away, and Chrome does not look at the format.
  if (buffer === null && offset !== 0) return;
  if (!fits && (buffer !== null || s.lingeringArrayBuffer?.holders)) return;
  const { pointer } = vertexArray.attributes[index];
  pointer.buffer = hold(pointer.buffer, buffer);
  pointer.size = size;
  pointer.type = type;
  pointer.normalized = normalized;
  pointer.integer = integer;
  pointer.stride = stride;
  pointer.offset = offset;
  pointer.setAt = s.now;
  s.touch(vertexArray);
}

export function vertexAttribPointer(
  s: ContextState,
  index: number,
  size: number,
  type: number,
  normalized: boolean,
  stride: number,
  offset: number,
): void {
  setPointer(s, index, size, type, normalized, false, stride, offset);
}

export function vertexAttribIPointer(
  s: ContextState,
  index: number,
  size: number,
  type: number,
  stride: number,
  offset: number,
): void {
  setPointer(s, index, size, type, false, true, stride, offset);
}

/** Sets a constant attribute from the first `count` values, and fills the rest from 0 0 0 1. */
export function setConstant(
  s: ContextState,
  index: number,
  type: ConstantAttribute['type'],
  count: number,
  values: number[],
): void {
  if (index >= s.constants.length || values.length < count) return;
  put(s, s.constants[index], { type, values: [0, 0, 0, 1].map((initial, n) => (n < count ? values[n] : initial)) });
}
