import * as GL from '../../core/api/gl.ts';
import type { TextureFormat } from '../../core/api/texture-formats.ts';
import { isCubeFace } from '../../core/state/rules/texture-images.ts';

/** A box of texels within one image of a texture. */
export interface TextureRegion {
  texture: WebGLTexture;
  /** The texture's target, or a cube map's face. */
  target: number;
  level: number;
  format: TextureFormat;
  x: number;
  y: number;
  z: number;
  width: number;
  height: number;
  depth: number;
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

export const bindingTargetOf = (target: number): number => (isCubeFace(target) ? GL.TEXTURE_CUBE_MAP : target);

/** For each face, the direction of the texel at `p`, which runs from -1 to 1. */
const DIRECTIONS = [
  '1., -p.y, -p.x',
  '-1., -p.y, p.x',
  'p.x, 1., p.y',
  'p.x, -1., -p.y',
  'p.x, -p.y, 1.',
  '-p.x, -p.y, -1.',
];

export const cubeDirectionOf = (face: number): string => `vec3(${DIRECTIONS[face - GL.TEXTURE_CUBE_MAP_POSITIVE_X]})`;

/** Sampling decodes sRGB. This GLSL statement undoes that for the `vec4 texel`. */
export const ENCODE_SRGB =
  'texel.rgb = mix(texel.rgb * 12.92, 1.055 * pow(texel.rgb, vec3(1. / 2.4)) - .055, step(.0031308, texel.rgb));';
