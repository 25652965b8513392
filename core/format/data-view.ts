import { ARRAY_TYPES, ELEMENT_BYTES, START_MODULUS } from './layout.ts';
import type { Data, Image, TapeRecord } from './records.ts';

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
export function numbersOf(data: Pick<Data, 'type' | 'bytes'>, limit = Number.POSITIVE_INFINITY): number[] {
  const bytes = data.bytes.subarray(0, limit * elementBytesOf(data.type));
  const elements = (data.type === 'DataView' ? bytes : viewAs(data.type, bytes)) as unknown as ArrayLike<
    number | bigint
  >;
  // `Array.from` takes ten times as long, and every uniform comes through here.
  const numbers: number[] = [];
  for (let n = 0; n < elements.length; n++) numbers.push(Number(elements[n]));
  return numbers;
}

/** An offset into the page's array, as one into `data`: the capture holds only the range that the call used. */
export const offsetWithin = (data: Data | null, offset: number): number =>
  (offset - (data?.start ?? 0)) % ((data?.byteLength ?? 0) > 0 ? START_MODULUS : Number.POSITIVE_INFINITY);

/** For an upload from an image: `leading`, its arguments before the format, with the sizes that an array needs too. */
export function placeOfImage<T>({ fn, args }: TapeRecord, leading: T[]): (T | number)[] {
  const { width, height } = args.at(-1) as Image;
  if (fn.params.some(({ name }) => name === 'width')) return leading;
  return [...leading, width, height, ...(fn.name === 'texImage2D' ? [0] : [])];
}
