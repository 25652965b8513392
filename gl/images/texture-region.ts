import type { TextureFormat } from '../../core/api/texture-formats.ts';

/** A box of texels within one image of a texture. */
export interface TextureBox {
  texture: WebGLTexture;
  /** The texture's target, or a cube map's face. */
  target: number;
  level: number;
  x: number;
  y: number;
  z: number;
  width: number;
  height: number;
  depth: number;
}

export interface TextureRegion extends TextureBox {
  format: TextureFormat;
  /** Those of the whole image. */
  imageWidth: number;
  imageHeight: number;
}

export function wholeImage(
  texture: WebGLTexture,
  format: TextureFormat,
  image: { target: number; level: number; width: number; height: number; depth: number },
): TextureRegion {
  const { target, level, width, height, depth } = image;
  return {
    texture,
    target,
    level,
    format,
    x: 0,
    y: 0,
    z: 0,
    width,
    height,
    depth,
    imageWidth: width,
    imageHeight: height,
  };
}
