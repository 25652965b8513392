import * as GL from '../../core/api/gl.ts';
import { SIZED_FORMATS, type TextureFormat } from '../../core/api/texture-formats.ts';
import { isVolume } from '../../core/state/rules/texture-images.ts';
import type { BorrowedContext } from '../context/borrowed-context.ts';
import { bindEmptyFramebuffer, isComplete } from '../context/scratch.ts';
import { encodeTexels, newTexels, type Texels } from './encode-texels.ts';
import { sampleWebgl1 } from './sample-webgl1.ts';
import { sampleWebgl2 } from './sample-webgl2.ts';
import type { TextureBox, TextureRegion } from './texture-region.ts';

export function attachLayer(
  { gl }: BorrowedContext,
  point: number,
  { texture, target, level, z }: TextureBox,
  layer: number,
): void {
  if (isVolume(target)) gl.framebufferTextureLayer(GL.FRAMEBUFFER, point, texture, level, z + layer);
  else gl.framebufferTexture2D(GL.FRAMEBUFFER, point, target, texture, level);
}

/** The quick way, for the commonest format. Null when GL can't attach the image. */
function readAttached(borrowed: BorrowedContext, region: TextureRegion): Texels | null {
  const { format, x, y, width, height, depth } = region;
  if (format.format !== GL.RGBA || format.types[0] !== GL.UNSIGNED_BYTE || (!borrowed.webgl2 && region.level > 0))
    return null;
  const layerBytes = width * height * 4;
  const texels = new Uint8Array(layerBytes * depth);
  borrowed.forReading();
  bindEmptyFramebuffer(borrowed);
  for (let layer = 0; layer < depth; layer++) {
    attachLayer(borrowed, GL.COLOR_ATTACHMENT0, region, layer);
    if (layer === 0 && !isComplete(borrowed)) return null;
    borrowed.gl.readPixels(x, y, width, height, GL.RGBA, GL.UNSIGNED_BYTE, texels.subarray(layer * layerBytes));
  }
  return texels;
}

function readSampled(borrowed: BorrowedContext, region: TextureRegion): Texels {
  if (!borrowed.webgl2) return sampleWebgl1(borrowed, region);
  const texels = newTexels(region.format, region.width * region.height * region.depth);
  sampleWebgl2(borrowed, region, (words, firstTexel) => encodeTexels(region.format, words, texels, firstTexel));
  return texels;
}

/** A colour region's texels, tightly packed, in the first upload type of its format. */
export function readColor(borrowed: BorrowedContext, region: TextureRegion): Texels {
  return readAttached(borrowed, region) ?? readSampled(borrowed, region);
}

/** Floats; or, from WebGL 1, four bytes for each that hold it exactly. */
export function readDepth(borrowed: BorrowedContext, region: TextureRegion): Float32Array | Uint8Array {
  const format = borrowed.webgl2 ? (SIZED_FORMATS[GL.R32F] as TextureFormat) : region.format;
  return readSampled(borrowed, { ...region, format }) as Float32Array | Uint8Array;
}
