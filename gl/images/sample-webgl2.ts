import * as GL from '../../core/api/gl.ts';
import {
  COVERING_VERTEX_SHADER,
  cubeDirectionOf,
  ENCODE_SRGB,
  FRAGMENT_PREAMBLE,
  GLSL_PREFIXES,
} from '../../core/api/helper-shaders.ts';
import type { TextureFormat } from '../../core/api/texture-formats.ts';
import { bindingTargetOf, isCubeFace } from '../../core/state/rules/texture-images.ts';
import type { BorrowedContext } from '../context/borrowed-context.ts';
import { useShaders } from '../context/own-draws.ts';
import { withParameters } from '../context/scratch.ts';
import { ScratchTarget, type Size } from '../context/scratch-target.ts';
import type { TextureBox } from './texture-region.ts';

/** How many texels are read at a time, at 16 bytes each. */
const BAND_TEXELS = 1 << 18;

export interface Sampling extends TextureBox {
  format: Pick<TextureFormat, 'sampled'> & { srgb?: boolean };
  /** Gives each channel as a byte, and not as the 32 bits that the shader got. */
  asBytes?: boolean;
  /** Gives only so many texels, spread over the box. */
  shrunkTo?: Size;
}

function fragmentShaderFor({ target, format, asBytes }: Sampling): string {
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
uniform highp ${prefix}sampler${shape} image; uniform ivec3 origin; uniform float row; uniform vec2 stride;
out ${asBytes ? '' : 'u'}vec4 result;
void main() {
  ivec3 at = origin + ivec3((gl_FragCoord.xy + vec2(0, row)) * stride, 0);
  vec2 p = (vec2(at) * 2. + 1.) / vec2(textureSize(image, 0)) - 1.;
  ${prefix}vec4 texel = ${fetch};
  ${format.srgb ? ENCODE_SRGB : ''}
  result = ${asBytes ? '' : prefix ? 'uvec4' : 'floatBitsToUint'}(texel);
}`;
}

/**
 * Reads any format exactly, with no extension: a shader copies each texel's bits to an integer target. `take` gets some
 * rows at a time, bottom first, in an array that is then used again.
 */
export function sampleWebgl2(
  borrowed: BorrowedContext,
  sampling: Sampling,
  take: (words: Uint32Array, firstTexel: number) => void,
): void {
  const { gl, context } = borrowed;
  const { level, depth, asBytes } = sampling;
  const { width, height } = sampling.shrunkTo ?? sampling;
  const uniform = useShaders(borrowed, COVERING_VERTEX_SHADER, fragmentShaderFor(sampling));
  const bandRows = Math.min(Math.ceil(BAND_TEXELS / width), height);
  const wordsPerRow = width * (asBytes ? 1 : 4);
  const band = new Uint32Array(wordsPerRow * bandRows);
  const target = bindingTargetOf(sampling.target);
  const parameters: [number, number][] = [
    [GL.TEXTURE_BASE_LEVEL, level],
    [GL.TEXTURE_MAX_LEVEL, 1000],
  ];
  if (context.has('WEBGL_stencil_texturing'))
    parameters.push([GL.DEPTH_STENCIL_TEXTURE_MODE_WEBGL, GL.DEPTH_COMPONENT]);
  gl.uniform2f(uniform('stride'), sampling.width / width, sampling.height / height);
  ScratchTarget.during(borrowed, { width, height: bandRows }, [asBytes ? GL.RGBA8 : GL.RGBA32UI], (output) => {
    borrowed.bindTexture(target, sampling.texture);
    withParameters(borrowed, target, parameters, () => {
      for (let layer = 0; layer < depth; layer++) {
        gl.uniform3i(uniform('origin'), sampling.x, sampling.y, sampling.z + layer);
        for (let row = 0; row < height; row += bandRows) {
          const rows = Math.min(bandRows, height - row);
          gl.viewport(0, 0, width, rows);
          gl.uniform1f(uniform('row'), row);
          gl.drawArrays(GL.TRIANGLES, 0, 3);
          output.read(asBytes ? new Uint8Array(band.buffer) : band, { height: rows });
          take(band.subarray(0, wordsPerRow * rows), (layer * height + row) * width);
        }
      }
    });
  });
}
