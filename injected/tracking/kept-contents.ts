// Contents that GL can't give back later, and that the recorder therefore keeps while idle.

import * as GL from '../../core/api/gl.ts';
import type { Data } from '../../core/format/records.ts';
import type { ContextState } from '../../core/state/model/context-state.ts';
import type { BufferObject, TextureImage } from '../../core/state/model/objects.ts';
import * as buffers from '../../core/state/rules/buffers.ts';
import { imageKey, textureForImage } from '../../core/state/rules/texture-images.ts';
import { contextOf } from './stamps.ts';

/** WebGL 1 has no way to read a buffer. Absent for a buffer that is all zeros. */
export const webgl1Buffers = new WeakMap<BufferObject, Uint8Array>();

export function bufferData(
  s: ContextState,
  target: number,
  source: Data | number | null,
  usage: number,
  srcOffset?: number,
  length?: number,
): void {
  const buffer = buffers.bufferData(s, target, source, usage, srcOffset, length);
  if (!buffer || s.webgl2) return;
  const kept = webgl1Buffers.get(buffer);
  if (typeof source !== 'object' || !source || source.fromSequence) webgl1Buffers.delete(buffer);
  else if (kept?.length === source.byteLength) kept.set(source.bytes);
  else webgl1Buffers.set(buffer, source.bytes.slice());
}

export function bufferSubData(
  s: ContextState,
  target: number,
  offset: number,
  source: Data | null,
  srcOffset?: number,
  length?: number,
): void {
  const buffer = buffers.bufferSubData(s, target, offset, source, srcOffset, length);
  if (!buffer || !source || s.webgl2) return;
  const kept = webgl1Buffers.get(buffer) ?? new Uint8Array(buffer.byteLength);
  kept.set(source.bytes, offset);
  webgl1Buffers.set(buffer, kept);
}

/** The corner and size of a part of an image, with two numbers each or three. */
export type Box = number[];

export interface CompressedUploads {
  whole?: Uint8Array;
  /** In upload order, by their box. */
  parts: Map<string, { box: Box; bytes: Uint8Array }>;
}

/** Nothing can read a compressed image. */
export const compressedImages = new WeakMap<TextureImage, CompressedUploads>();

export function imageAt(s: ContextState, target: number, level: number): TextureImage | undefined {
  return textureForImage(s, target)?.images.get(imageKey(target, level));
}

/** Empty when GL refuses the range, as it then refused the upload. */
function readPixelBuffer(s: ContextState, offset: number, length: number): Uint8Array {
  const buffer = buffers.boundBuffer(s, GL.PIXEL_UNPACK_BUFFER);
  const fits = buffer && !buffers.isDoublyBound(s, buffer) && offset >= 0 && offset + length <= buffer.byteLength;
  const bytes = new Uint8Array(fits ? length : 0);
  if (fits) contextOf(s)?.gl.getBufferSubData(GL.PIXEL_UNPACK_BUFFER, offset, bytes);
  return bytes;
}

/** `box` is null for an upload that made the image. A `source` that is a number is a length in the pixel buffer. */
export function keepCompressed(
  s: ContextState,
  image: TextureImage,
  box: Box | null,
  source: Data | number | null,
  offset: unknown,
): void {
  const bytes = typeof source === 'number' ? readPixelBuffer(s, offset as number, source) : source?.bytes.slice();
  if (!bytes?.length) return;
  const uploads: CompressedUploads = compressedImages.get(image) ?? { parts: new Map() };
  compressedImages.set(image, uploads);
  if (!box) uploads.whole = bytes;
  else {
    uploads.parts.delete(box.join());
    uploads.parts.set(box.join(), { box, bytes });
  }
}
