import * as GL from '../../core/api/gl.ts';
import { cubeDirectionOf, ENCODE_SRGB } from '../../core/api/helper-shaders.ts';
import { hasDepth } from '../../core/api/texture-formats.ts';
import { bindingTargetOf, isCubeFace } from '../../core/state/rules/texture-images.ts';
import type { BorrowedContext } from '../context/borrowed-context.ts';
import { Unreadable } from '../context/gl-context.ts';
import { coverWithPoints, POINT_VERTEX_SHADER, useShaders } from '../context/own-draws.ts';
import { isComplete, withParameters } from '../context/scratch.ts';
import { ScratchTarget } from '../context/scratch-target.ts';
import { encodeTexels, newTexels, type Texels } from './encode-texels.ts';
import type { TextureRegion } from './texture-region.ts';

/** Turns `texel` into four bytes: a depth's 24 leading bits, and how often it was doubled to get them. 1 is all zeros. */
const PACK_DEPTH = `float depth = texel.r, doublings = 0.;
  for (int n = 0; n < 64; n++) if (depth < .5) { depth *= 2.; doublings++; }
  vec3 digits = floor(depth * vec3(256., 65536., 16777216.));
  texel = depth < 1. ? vec4(digits - vec3(0., digits.xy) * 256., doublings) / 255. : vec4(0.);`;

function fragmentShaderFor({ target, format }: TextureRegion): string {
  const cube = isCubeFace(target);
  return `precision highp float;
uniform highp sampler${cube ? 'Cube' : '2D'} image;
uniform vec4 place;
void main() {
  vec2 at = (gl_FragCoord.xy + place.xy) / place.zw;
  vec2 p = at * 2. - 1.;
  vec4 texel = ${cube ? `textureCube(image, ${cubeDirectionOf(target)})` : 'texture2D(image, at)'};
  ${format.srgb ? ENCODE_SRGB : hasDepth(format) ? PACK_DEPTH : ''}
  gl_FragColor = texel;
}`;
}

/** Reads an image by drawing it one texel to a pixel, which also makes GL choose its mip level. Depth comes packed. */
export function sampleWebgl1(borrowed: BorrowedContext, region: TextureRegion): Texels {
  const { gl } = borrowed;
  const { format, level, width, height } = region;
  const [type] = format.types;
  const floating = type === GL.FLOAT || type === GL.HALF_FLOAT_OES;
  const uniform = useShaders(borrowed, POINT_VERTEX_SHADER, fragmentShaderFor(region));
  const target = bindingTargetOf(region.target);
  const parameters: [number, number][] = [
    [GL.TEXTURE_MIN_FILTER, level > 0 ? GL.NEAREST_MIPMAP_NEAREST : GL.NEAREST],
    [GL.TEXTURE_MAG_FILTER, GL.NEAREST],
    [GL.TEXTURE_WRAP_S, GL.CLAMP_TO_EDGE],
    [GL.TEXTURE_WRAP_T, GL.CLAMP_TO_EDGE],
  ];
  if (borrowed.context.has('EXT_texture_filter_anisotropic')) parameters.push([GL.TEXTURE_MAX_ANISOTROPY_EXT, 1]);

  const outputFormat = !floating ? GL.RGBA8 : type === GL.FLOAT ? GL.RGBA32F : GL.RGBA16F;
  const drawn = ScratchTarget.during(borrowed, region, [outputFormat], (output) => {
    if (!isComplete(borrowed)) throw new Unreadable("this machine's WebGL 1 can't render to floats");
    borrowed.bindTexture(target, region.texture);
    gl.uniform4f(uniform('place'), region.x, region.y, region.imageWidth, region.imageHeight);
    withParameters(borrowed, target, parameters, () =>
      coverWithPoints(borrowed, uniform('side'), { x: 0, y: 0, width, height }),
    );
    return output.read(new (floating ? Float32Array : Uint8Array)(width * height * 4));
  });

  if (hasDepth(format) || (format.format === GL.RGBA && type === GL.UNSIGNED_BYTE)) return drawn;
  const texels = newTexels(format, width * height);
  encodeTexels(
    format,
    new Uint32Array((floating ? drawn : new Float32Array(drawn).map((byte) => byte / 255)).buffer),
    texels,
    0,
  );
  return texels;
}
