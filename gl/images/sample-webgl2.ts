import * as GL from '../../core/api/gl.ts';
import {
  COVERING_VERTEX_SHADER,
  cubeDirectionOf,
  ENCODE_SRGB,
  FRAGMENT_PREAMBLE,
  GLSL_PREFIXES,
} from '../../core/api/helper-shaders.ts';
import { bindingTargetOf, isCubeFace } from '../../core/state/rules/texture-images.ts';
import type { Loan } from '../context/borrowed-context.ts';
import { bindEmptyFramebuffer, useShaders, withParameters, withTexture } from '../context/scratch.ts';
import { encodeTexels, newTexels, type Texels } from './encode-texels.ts';
import type { TextureRegion } from './texture-region.ts';

/** How many texels are read at a time, at 16 bytes each. */
const BAND_TEXELS = 1 << 18;

function fragmentShaderFor({ target, format }: TextureRegion): string {
  const prefix = GLSL_PREFIXES[format.sampled];
  const shape = isCubeFace(target)
    ? 'Cube'
    : target === GL.TEXTURE_2D
      ? '2D'
      : target === GL.TEXTURE_3D
        ? '3D'
        : '2DArray';
  const fetch = isCubeFace(target)
    ? `textureLod(image, ${cubeDirectionOf(target)}, 0.)`
    : `texelFetch(image, at${shape === '2D' ? '.xy' : ''}, 0)`;
  return `${FRAGMENT_PREAMBLE}
uniform highp ${prefix}sampler${shape} image;
uniform ivec3 origin;
out uvec4 bits;
void main() {
  ivec3 at = origin + ivec3(gl_FragCoord.xy, 0);
  vec2 p = (vec2(at) * 2. + 1.) / vec2(textureSize(image, 0)) - 1.;
  ${prefix}vec4 texel = ${fetch};
  ${format.srgb ? ENCODE_SRGB : ''}
  bits = ${prefix ? 'uvec4' : 'floatBitsToUint'}(texel);
}`;
}

/** Reads any uncompressed format exactly, with no extension: a shader copies each texel's bits to an integer target. */
export function sampleWebgl2(loan: Loan, region: TextureRegion): Texels {
  const { gl } = loan;
  const { format, level, width, height, depth } = region;
  const uniform = useShaders(loan, COVERING_VERTEX_SHADER, fragmentShaderFor(region));
  const bandRows = Math.min(Math.ceil(BAND_TEXELS / width), height);
  const band = new Uint32Array(width * bandRows * 4);
  const texels = newTexels(format, width * height * depth);
  const target = bindingTargetOf(region.target);
  const parameters: [number, number][] = [
    [GL.TEXTURE_BASE_LEVEL, level],
    [GL.TEXTURE_MAX_LEVEL, 1000],
  ];
  if (loan.context.state.has('WEBGL_stencil_texturing'))
    parameters.push([GL.DEPTH_STENCIL_TEXTURE_MODE_WEBGL, GL.DEPTH_COMPONENT]);

  withTexture(loan, GL.TEXTURE_2D, (output) => {
    gl.texStorage2D(GL.TEXTURE_2D, 1, GL.RGBA32UI, width, bandRows);
    bindEmptyFramebuffer(loan);
    gl.framebufferTexture2D(GL.FRAMEBUFFER, GL.COLOR_ATTACHMENT0, GL.TEXTURE_2D, output, 0);
    loan.bindTexture(target, region.texture);
    withParameters(loan, target, parameters, () => {
      for (let layer = 0; layer < depth; layer++) {
        for (let row = 0; row < height; row += bandRows) {
          const rows = Math.min(bandRows, height - row);
          gl.viewport(0, 0, width, rows);
          gl.uniform3i(uniform('origin'), region.x, region.y + row, region.z + layer);
          gl.drawArrays(GL.TRIANGLES, 0, 3);
          gl.readPixels(0, 0, width, rows, GL.RGBA_INTEGER, GL.UNSIGNED_INT, band);
          encodeTexels(format, band.subarray(0, width * rows * 4), texels, (layer * height + row) * width);
        }
      }
    });
  });
  return texels;
}
