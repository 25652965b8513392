import { compressedByteLength, compressedFormatOf } from '../api/compressed-formats.ts';
import * as GL from '../api/gl.ts';
import { bytesPerPixel, SIZED_FORMATS, textureFormatOf } from '../api/texture-formats.ts';
import { sizedFormatOf } from './image-ref.ts';
import type { GlObject } from './model/objects.ts';

interface Storage {
  internalformat: number;
  type?: number;
  width: number;
  height: number;
  depth?: number;
  samples?: number;
}

function texelBytes(internalformat: number, type = 0): number {
  if (internalformat === GL.STENCIL_INDEX8) return 1;
  const known = textureFormatOf(internalformat, type) ?? SIZED_FORMATS[sizedFormatOf(internalformat, type)];
  if (!known) return bytesPerPixel(internalformat, type);
  // A format such as RGB565 takes wider uploads than it stores.
  return Math.min(
    ...known.types
      .map((each) => bytesPerPixel(known.format, each))
      .slice(0, known.types[0] === GL.UNSIGNED_BYTE ? undefined : 1),
  );
}

/** What a texture's image or a renderbuffer needs, by its format. */
export function imageBytes({ internalformat, type, width, height, depth = 1, samples = 0 }: Storage): number {
  const compressed = compressedFormatOf(internalformat);
  if (compressed) return compressedByteLength(compressed, width, height, depth);
  return width * height * depth * Math.max(1, samples) * texelBytes(internalformat, type);
}

export function objectBytes(object: GlObject | undefined): number {
  if (object?.kind === 'buffer') return object.byteLength;
  if (object?.kind === 'texture') return [...object.images.values()].reduce((sum, image) => sum + imageBytes(image), 0);
  const storage = object?.kind === 'renderbuffer' && object.storage.value;
  return storage ? imageBytes(storage) : 0;
}
