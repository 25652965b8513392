// A float has no bit to spare for a 24-bit depth. Some drivers, Mesa's for one, round so that a depth which is read and
// painted back lands on its neighbour, and a test for equal depth then fails.

import * as GL from '../../core/api/gl.ts';
import { COVERING_VERTEX_SHADER, FRAGMENT_PREAMBLE } from '../../core/api/helper-shaders.ts';
import { PIXEL_STORE } from '../../core/api/settings.ts';
import { SIZED_FORMATS, type TextureFormat } from '../../core/api/texture-formats.ts';
import type { BorrowedContext } from '../../gl/context/borrowed-context.ts';
import type { GlContext } from '../../gl/context/gl-context.ts';
import { useShaders } from '../../gl/context/own-draws.ts';
import { bindEmptyFramebuffer, withTexture } from '../../gl/context/scratch.ts';
import { wholeImage } from '../../gl/images/texture-region.ts';
import { readDepth } from '../../gl/images/textures.ts';

/** A little over half a step, which moves even a float near 1, and does not go past the step before. */
const NUDGE = 0.6 * 2 ** -24;
const PROBES = 256;
const PAINT_DEPTH = `${FRAGMENT_PREAMBLE}uniform highp sampler2D image;
void main() { gl_FragDepth = texelFetch(image, ivec2(gl_FragCoord.xy), 0).r; }`;

const drifts = new WeakMap<GlContext, boolean>();

function paintAndRead(borrowed: BorrowedContext, depths: Float32Array, width: number): Float32Array {
  const { gl } = borrowed;
  const height = depths.length / width;
  useShaders(borrowed, COVERING_VERTEX_SHADER, PAINT_DEPTH);
  borrowed.forAllocating();
  borrowed.resetSettings(PIXEL_STORE);
  return withTexture(borrowed, GL.TEXTURE_2D, (target) => {
    gl.texStorage2D(GL.TEXTURE_2D, 1, GL.DEPTH24_STENCIL8, width, height);
    bindEmptyFramebuffer(borrowed);
    gl.framebufferTexture2D(GL.FRAMEBUFFER, GL.DEPTH_STENCIL_ATTACHMENT, GL.TEXTURE_2D, target, 0);
    withTexture(borrowed, GL.TEXTURE_2D, () => {
      gl.texImage2D(GL.TEXTURE_2D, 0, GL.R32F, width, height, 0, GL.RED, GL.FLOAT, depths);
      gl.viewport(0, 0, width, height);
      gl.enable(GL.DEPTH_TEST);
      gl.depthFunc(GL.ALWAYS);
      gl.drawArrays(GL.TRIANGLES, 0, 3);
      gl.disable(GL.DEPTH_TEST);
    });
    const format = SIZED_FORMATS[GL.DEPTH24_STENCIL8] as TextureFormat;
    const image = { target: GL.TEXTURE_2D, level: 0, width, height, depth: 1 };
    return readDepth(borrowed, wholeImage(target, format, image)) as Float32Array;
  });
}

function doesDrift(borrowed: BorrowedContext): boolean {
  if (!drifts.has(borrowed.context)) {
    const spread = Float32Array.from({ length: PROBES }, (_, n) => Math.sqrt(n / PROBES));
    const stored = paintAndRead(borrowed, spread, PROBES);
    drifts.set(
      borrowed.context,
      paintAndRead(borrowed, stored, PROBES).some((depth, n) => depth !== stored[n]),
    );
  }
  return drifts.get(borrowed.context) as boolean;
}

/** The values to paint, so that a 24-bit image holds these depths again. */
export function againstDrift(borrowed: BorrowedContext, depths: Float32Array, width: number): Float32Array {
  if (depths.every((depth) => depth === 1 || depth === 0) || !doesDrift(borrowed)) return depths;
  const drifted = paintAndRead(borrowed, depths, width);
  return depths.map((depth, n) => depth - Math.sign(drifted[n] - depth) * NUDGE);
}
