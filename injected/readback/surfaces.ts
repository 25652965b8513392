import * as GL from '../../core/api/gl.ts';
import { hasDepth, SIZED_FORMATS, type TextureFormat } from '../../core/api/texture-formats.ts';
import { type Loan, Unreadable } from '../../gl/context/borrowed-context.ts';
import { bindEmptyFramebuffer, isComplete, withTexture } from '../../gl/context/scratch.ts';
import type { Texels } from '../../gl/images/encode-texels.ts';
import { type TextureRegion, wholeImage } from '../../gl/images/texture-region.ts';
import { attachLayer, readColor, readDepth, readStencil } from '../../gl/images/textures.ts';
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

export function pointOf(format: TextureFormat): number {
  if (!hasDepth(format)) return GL.COLOR_ATTACHMENT0;
  return format.format === GL.DEPTH_STENCIL ? GL.DEPTH_STENCIL_ATTACHMENT : GL.DEPTH_ATTACHMENT;
}

/** The first layer of a region of a depth texture, with or without stencil. */
export function readDepthSurface(loan: Loan, region: TextureRegion): Surface {
  const { width, height } = region;
  const attach = (): void => attachLayer(loan, GL.DEPTH_STENCIL_ATTACHMENT, region, 0);
  const depth = readDepth(loan, { ...region, depth: 1 });
  const has24Bits = [GL.UNSIGNED_INT, GL.UNSIGNED_INT_24_8].includes(region.format.types[0]);
  return {
    width,
    height,
    depth: has24Bits && depth instanceof Float32Array ? againstDrift(loan, depth, width) : depth,
    stencil: region.format.format === GL.DEPTH_STENCIL ? readStencil(loan, width, height, attach) : undefined,
  };
}

/** Reads the bound read framebuffer, which no shader can sample, through a copy in a texture of the same format. */
export function readThroughBlit(
  loan: Loan,
  internalformat: number,
  width: number,
  height: number,
  mask: number,
): Surface {
  const { gl } = loan;
  const format = SIZED_FORMATS[internalformat] as TextureFormat;
  loan.forBlitting();
  return withTexture(loan, GL.TEXTURE_2D, (texture) => {
    gl.texStorage2D(GL.TEXTURE_2D, 1, internalformat, width, height);
    bindEmptyFramebuffer(loan, GL.DRAW_FRAMEBUFFER);
    gl.framebufferTexture2D(GL.DRAW_FRAMEBUFFER, pointOf(format), GL.TEXTURE_2D, texture, 0);
    gl.blitFramebuffer(0, 0, width, height, 0, 0, width, height, mask, GL.NEAREST);
    const region = wholeImage(texture, format, { target: GL.TEXTURE_2D, level: 0, width, height, depth: 1 });
    if (hasDepth(format)) return readDepthSurface(loan, region);
    return { width, height, color: { internalformat, format, texels: readColor(loan, region) } };
  });
}

/** The format of a texture that can stand in for a renderbuffer; undefined for stencil alone. */
export const textureFormatFor = (internalformat: number): number | undefined =>
  internalformat === GL.DEPTH_STENCIL ? GL.DEPTH24_STENCIL8 : SIZED_FORMATS[internalformat] && internalformat;

export function renderbufferPointOf(internalformat: number): number {
  const format = SIZED_FORMATS[textureFormatFor(internalformat) ?? 0];
  return format ? pointOf(format) : GL.STENCIL_ATTACHMENT;
}

export function readRenderbuffer(
  loan: Loan,
  renderbuffer: WebGLRenderbuffer,
  internalformat: number,
  width: number,
  height: number,
): Surface {
  const { gl } = loan;
  const point = renderbufferPointOf(internalformat);
  const attach = (target: number): void => gl.framebufferRenderbuffer(target, point, GL.RENDERBUFFER, renderbuffer);
  const standIn = textureFormatFor(internalformat);
  if (standIn === undefined || (!loan.webgl2 && point !== GL.COLOR_ATTACHMENT0)) {
    const stencil =
      point === GL.DEPTH_ATTACHMENT ? undefined : readStencil(loan, width, height, () => attach(GL.FRAMEBUFFER));
    return { width, height, stencil, lacksDepth: standIn !== undefined };
  }

  const target = loan.webgl2 ? GL.READ_FRAMEBUFFER : GL.FRAMEBUFFER;
  bindEmptyFramebuffer(loan, target);
  attach(target);
  if (!isComplete(loan, target)) throw new Unreadable("it can't be attached to a framebuffer");
  if (loan.webgl2) {
    const mask = point === GL.COLOR_ATTACHMENT0 ? GL.COLOR_BUFFER_BIT : GL.DEPTH_BUFFER_BIT | GL.STENCIL_BUFFER_BIT;
    return readThroughBlit(loan, standIn, width, height, mask);
  }
  if (SIZED_FORMATS[standIn]?.types[0] !== GL.UNSIGNED_BYTE)
    throw new Unreadable("WebGL 1 can't copy a float renderbuffer");
  const texels = new Uint8Array(width * height * 4);
  loan.forReading();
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
