import { elementBytesOf } from '../../core/format/data-view.ts';
import type { Data } from '../../core/format/records.ts';
import type { ImageShape } from '../../core/state/model/objects.ts';

// These checks hold for objects of other realms too, which `instanceof` would miss.
const typedArrayName = Object.getOwnPropertyDescriptor(Object.getPrototypeOf(Int8Array.prototype), Symbol.toStringTag)
  ?.get as (this: unknown) => Data['type'] | undefined;
const classOf = (value: unknown): string => Object.prototype.toString.call(value).slice(8, -1);

export const isBytes = (value: unknown): boolean =>
  value === null ||
  value === undefined ||
  ArrayBuffer.isView(value) ||
  (typeof value === 'object' && classOf(value).endsWith('ArrayBuffer'));

const IMAGE_SIZES: Record<string, [string, string] | undefined> = {
  HTMLImageElement: ['naturalWidth', 'naturalHeight'],
  HTMLVideoElement: ['videoWidth', 'videoHeight'],
  VideoFrame: ['displayWidth', 'displayHeight'],
  HTMLCanvasElement: ['width', 'height'],
  OffscreenCanvas: ['width', 'height'],
  ImageBitmap: ['width', 'height'],
  ImageData: ['width', 'height'],
  // An `ElementUpload`, which has to be measured.
  Element: ['width', 'height'],
};

export const isImage = (value: unknown): boolean => typeof value === 'object' && classOf(value) in IMAGE_SIZES;

export function imageShapeOf(image: Record<string, number>): ImageShape {
  const source = classOf(image);
  const [width, height] = IMAGE_SIZES[source] ?? ['width', 'height'];
  return { source, width: image[width] ?? 0, height: image[height] ?? 0 };
}

/** A range of the page's array. `bytes` is a view, which is good only until the page's code runs again. */
class PageData implements Data {
  readonly type: Data['type'];
  readonly fromSequence: boolean;
  readonly start: number;
  readonly byteLength: number;
  readonly #source: ArrayBufferView | ArrayBuffer;

  constructor(
    source: ArrayBufferView | ArrayBuffer,
    offset: number,
    length: number,
    mostBytes: number,
    fromSequence: boolean,
  ) {
    this.#source = source;
    this.type = typedArrayName.call(source) ?? (ArrayBuffer.isView(source) ? 'DataView' : 'ArrayBuffer');
    this.fromSequence = fromSequence;
    const size = elementBytesOf(this.type);
    const elements = source.byteLength / size;
    // An offset or length past the end keeps an empty range, which GL refuses in the same way.
    this.start = offset < 0 ? 0 : Math.min(offset, elements);
    const rest = offset < 0 ? 0 : elements - this.start;
    const count = length === 0 ? Math.min(rest, Math.ceil(mostBytes / size)) : length <= rest ? length : 0;
    this.byteLength = count * size;
  }

  get bytes(): Uint8Array {
    const source = this.#source;
    if (this.byteLength === 0) return new Uint8Array(0);
    const skipped = this.start * elementBytesOf(this.type);
    return ArrayBuffer.isView(source)
      ? new Uint8Array(source.buffer, source.byteOffset + skipped, this.byteLength)
      : new Uint8Array(source, skipped, this.byteLength);
  }
}

/** The part of an array that a call addresses: `length` elements from `offset`, or else the rest, up to `mostBytes`. */
export function dataOf(
  source: ArrayBufferView | ArrayBuffer | null | undefined,
  offset: number,
  length: number,
  mostBytes: number,
): Data | null {
  return source ? new PageData(source, offset, length, mostBytes, false) : null;
}

export function plainArrayOf(values: unknown[]): Data {
  const numbers = Float64Array.from(values, (value) => (typeof value === 'object' ? Number.NaN : Number(value)));
  return new PageData(numbers, 0, 0, Number.POSITIVE_INFINITY, true);
}

/** A `GLintptr`, as WebIDL converts it. */
export function toInteger(value: number): number {
  const number = +value;
  return Number.isFinite(number) ? Math.trunc(number) + 0 : 0;
}
