import * as GL from '../../core/api/gl.ts';
import { hasDepth, SIZED_FORMATS, type TextureFormat } from '../../core/api/texture-formats.ts';
import type { BorrowedContext } from '../../gl/context/borrowed-context.ts';
import { Unreadable } from '../../gl/context/gl-context.ts';
import { bindEmptyFramebuffer, isComplete } from '../../gl/context/scratch.ts';
import { attachmentPointOf } from '../../gl/context/scratch-target.ts';
import { withCopy } from '../../gl/images/copy.ts';
import type { Texels } from '../../gl/images/encode-texels.ts';
import { readStencil } from '../../gl/images/stencil.ts';
import { type TextureRegion, wholeImage } from '../../gl/images/texture-region.ts';
import { attachLayer, readColor, readDepth } from '../../gl/images/textures.ts';
import { againstDrift } from './depth-rounding.ts';

/** What one layer of a render target holds. */
export interface Surface {
  width: number;
  height: number;
  color?: { internalformat: number; format: TextureFormat; texels: Texels };
  /** As `readDepth` gives it. */
  depth?: Float32Array | Uint8Array;
  /** It has depth, which could not be read. */
  lacksDepth?: boolean;
  stencil?: Uint8Array;
}

/** The first layer of a region of a depth texture, with or without stencil. */
export function readDepthSurface(borrowed: BorrowedContext, region: TextureRegion): Surface {
  const { width, height } = region;
  const attach = (): void => attachLayer(borrowed, GL.DEPTH_STENCIL_ATTACHMENT, region, 0);
  const depth = readDepth(borrowed, { ...region, depth: 1 });
  const has24Bits = [GL.UNSIGNED_INT, GL.UNSIGNED_INT_24_8].includes(region.format.types[0]);
  return {
    width,
    height,
    depth: has24Bits && depth instanceof Float32Array ? againstDrift(borrowed, depth, width) : depth,
    stencil: region.format.format === GL.DEPTH_STENCIL ? readStencil(borrowed, region, attach) : undefined,
  };
}

/** Reads the bound read framebuffer, which no shader can sample, through a copy in a texture of the same format. */
export function readThroughBlit(
  borrowed: BorrowedContext,
  internalformat: number,
  width: number,
  height: number,
  mask: number,
): Surface {
  const format = SIZED_FORMATS[internalformat] as TextureFormat;
  return withCopy(borrowed, internalformat, { width, height }, mask, (texture) => {
    const region = wholeImage(texture, format, { target: GL.TEXTURE_2D, level: 0, width, height, depth: 1 });
    if (hasDepth(format)) return readDepthSurface(borrowed, region);
    return { width, height, color: { internalformat, format, texels: readColor(borrowed, region) } };
  });
}

/** The format of a texture that can stand in for a renderbuffer; undefined for stencil alone. */
export const textureFormatFor = (internalformat: number): number | undefined =>
  internalformat === GL.DEPTH_STENCIL ? GL.DEPTH24_STENCIL8 : SIZED_FORMATS[internalformat] && internalformat;

export function readRenderbuffer(
  borrowed: BorrowedContext,
  renderbuffer: WebGLRenderbuffer,
  internalformat: number,
  width: number,
  height: number,
): Surface {
  const { gl } = borrowed;
  const point = attachmentPointOf(internalformat);
  const attach = (target: number): void => gl.framebufferRenderbuffer(target, point, GL.RENDERBUFFER, renderbuffer);
  const standIn = textureFormatFor(internalformat);
  if (standIn === undefined || (!borrowed.webgl2 && point !== GL.COLOR_ATTACHMENT0)) {
    const stencil =
      point === GL.DEPTH_ATTACHMENT
        ? undefined
        : readStencil(borrowed, { width, height }, () => attach(GL.FRAMEBUFFER));
    return { width, height, stencil, lacksDepth: standIn !== undefined };
  }

  const target = borrowed.webgl2 ? GL.READ_FRAMEBUFFER : GL.FRAMEBUFFER;
  bindEmptyFramebuffer(borrowed, target);
  attach(target);
  if (!isComplete(borrowed, target)) throw new Unreadable("it can't be attached to a framebuffer");
  if (borrowed.webgl2) {
    const mask = point === GL.COLOR_ATTACHMENT0 ? GL.COLOR_BUFFER_BIT : GL.DEPTH_BUFFER_BIT | GL.STENCIL_BUFFER_BIT;
    return readThroughBlit(borrowed, standIn, width, height, mask);
  }
  if (SIZED_FORMATS[standIn]?.types[0] !== GL.UNSIGNED_BYTE)
    throw new Unreadable("WebGL 1 can't copy a float renderbuffer");
  const texels = new Uint8Array(width * height * 4);
  borrowed.forReading();
  gl.readPixels(0, 0, width, height, GL.RGBA, GL.UNSIGNED_BYTE, texels);
  return rgbaSurface(width, height, texels, SIZED_FORMATS[standIn]?.srgb ? GL.SRGB_ALPHA_EXT : GL.RGBA);
}

/** `internalformat` is one that WebGL takes with RGBA bytes. */
export function rgbaSurface(
  width: number,
  height: number,
  texels: Uint8Array<ArrayBuffer>,
  internalformat: number = GL.RGBA,
): Surface {
  const format = internalformat === GL.SRGB_ALPHA_EXT ? internalformat : GL.RGBA;
  return {
    width,
    height,
    color: { internalformat, format: { format, types: [GL.UNSIGNED_BYTE], sampled: 'float' }, texels },
  };
}
