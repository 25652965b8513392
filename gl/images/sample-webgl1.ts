import * as GL from '../../core/api/gl.ts';
import { cubeDirectionOf, ENCODE_SRGB } from '../../core/api/helper-shaders.ts';
import { hasDepth } from '../../core/api/texture-formats.ts';
import { bindingTargetOf, isCubeFace } from '../../core/state/rules/texture-images.ts';
import { type Loan, Unreadable } from '../context/borrowed-context.ts';
import { bindEmptyFramebuffer, isComplete, useShaders, withParameters, withTexture } from '../context/scratch.ts';
import { encodeTexels, newTexels, type Texels } from './encode-texels.ts';
import type { TextureRegion } from './texture-region.ts';

// WebGL 1 may have no vertex arrays to keep the page's pointers safe in, so these draws are large points.
export const POINT_VERTEX_SHADER =
  'uniform float side; void main() { gl_Position = vec4(0., 0., 0., 1.); gl_PointSize = side; }';
const LARGEST_POINT = 256;

/** Covers an area with the program in use, which has `POINT_VERTEX_SHADER`. */
export function coverWithPoints(
  { gl }: Loan,
  sideLocation: WebGLUniformLocation | null,
  width: number,
  height: number,
): void {
  const side = Math.min(LARGEST_POINT, Math.floor(gl.getParameter(GL.ALIASED_POINT_SIZE_RANGE)[1]));
  gl.uniform1f(sideLocation, side);
  for (let y = 0; y < height; y += side) {
    for (let x = 0; x < width; x += side) {
      gl.viewport(x, y, side, side);
      gl.drawArrays(GL.POINTS, 0, 1);
    }
  }
}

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
export function sampleWebgl1(loan: Loan, region: TextureRegion): Texels {
  const { gl } = loan;
  const { format, level, width, height } = region;
  const [type] = format.types;
  const floating = type === GL.FLOAT || type === GL.HALF_FLOAT_OES;
  const uniform = useShaders(loan, POINT_VERTEX_SHADER, fragmentShaderFor(region));
  const target = bindingTargetOf(region.target);
  const parameters: [number, number][] = [
    [GL.TEXTURE_MIN_FILTER, level > 0 ? GL.NEAREST_MIPMAP_NEAREST : GL.NEAREST],
    [GL.TEXTURE_MAG_FILTER, GL.NEAREST],
    [GL.TEXTURE_WRAP_S, GL.CLAMP_TO_EDGE],
    [GL.TEXTURE_WRAP_T, GL.CLAMP_TO_EDGE],
  ];
  if (loan.context.state.has('EXT_texture_filter_anisotropic')) parameters.push([GL.TEXTURE_MAX_ANISOTROPY_EXT, 1]);

  const drawn = withTexture(loan, GL.TEXTURE_2D, (output) => {
    gl.texImage2D(GL.TEXTURE_2D, 0, GL.RGBA, width, height, 0, GL.RGBA, floating ? type : GL.UNSIGNED_BYTE, null);
    bindEmptyFramebuffer(loan);
    gl.framebufferTexture2D(GL.FRAMEBUFFER, GL.COLOR_ATTACHMENT0, GL.TEXTURE_2D, output, 0);
    if (!isComplete(loan)) throw new Unreadable("this machine's WebGL 1 can't render to floats");
    loan.bindTexture(target, region.texture);
    gl.uniform4f(uniform('place'), region.x, region.y, region.imageWidth, region.imageHeight);
    withParameters(loan, target, parameters, () => coverWithPoints(loan, uniform('side'), width, height));
    const pixels = new (floating ? Float32Array : Uint8Array)(width * height * 4);
    gl.readPixels(0, 0, width, height, GL.RGBA, floating ? GL.FLOAT : GL.UNSIGNED_BYTE, pixels);
    return pixels;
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
