import { ARRAY_TYPES, ELEMENT_BYTES } from './layout.ts';
import type { Data } from './records.ts';

type ViewConstructor = new (buffer: ArrayBufferLike, byteOffset: number, length: number) => ArrayBufferView;

export const elementBytesOf = (type: Data['type']): number => ELEMENT_BYTES[ARRAY_TYPES.indexOf(type)];

/** Views bytes as an array type. An `ArrayBuffer` becomes a `Uint8Array`. */
export function viewAs(type: Data['type'], bytes: Uint8Array): ArrayBufferView {
  if (type === 'ArrayBuffer') return bytes;
  const size = elementBytesOf(type);
  const aligned = bytes.byteOffset % size === 0 ? bytes : new Uint8Array(bytes);
  // Older engines lack Float16Array, and GL takes the same bits as a Uint16Array.
  const View = (globalThis as unknown as Record<string, ViewConstructor | undefined>)[type] ?? Uint16Array;
  return new (View as ViewConstructor)(aligned.buffer, aligned.byteOffset, Math.floor(aligned.length / size));
}

/** The first `limit` elements as numbers; bytes, for data that has no element type. */
export function numbersOf(data: Data, limit = Number.POSITIVE_INFINITY): number[] {
  const bytes = data.bytes.subarray(0, limit * elementBytesOf(data.type));
  const elements = data.type === 'DataView' ? bytes : viewAs(data.type, bytes);
  return Array.from(elements as unknown as ArrayLike<number | bigint>, Number);
}
