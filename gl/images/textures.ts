import * as GL from '../../core/api/gl.ts';
import { SIZED_FORMATS, type TextureFormat } from '../../core/api/texture-formats.ts';
import { isVolume } from '../../core/state/rules/texture-images.ts';
import { type Loan, Unreadable } from '../context/borrowed-context.ts';
import { bindEmptyFramebuffer, isComplete, useShaders, withTexture } from '../context/scratch.ts';
import type { Texels } from './encode-texels.ts';
import { coverWithPoints, POINT_VERTEX_SHADER, sampleWebgl1 } from './sample-webgl1.ts';
import { sampleWebgl2 } from './sample-webgl2.ts';
import type { TextureRegion } from './texture-region.ts';

export function attachLayer(
  { gl }: Loan,
  point: number,
  { texture, target, level, z }: TextureRegion,
  layer: number,
): void {
  if (isVolume(target)) gl.framebufferTextureLayer(GL.FRAMEBUFFER, point, texture, level, z + layer);
  else gl.framebufferTexture2D(GL.FRAMEBUFFER, point, target, texture, level);
}

/** The quick way, for the commonest format. Null when GL can't attach the image. */
function readAttached(loan: Loan, region: TextureRegion): Texels | null {
  const { format, x, y, width, height, depth } = region;
  if (format.format !== GL.RGBA || format.types[0] !== GL.UNSIGNED_BYTE || (!loan.webgl2 && region.level > 0))
    return null;
  const layerBytes = width * height * 4;
  const texels = new Uint8Array(layerBytes * depth);
  bindEmptyFramebuffer(loan);
  for (let layer = 0; layer < depth; layer++) {
    attachLayer(loan, GL.COLOR_ATTACHMENT0, region, layer);
    if (layer === 0 && !isComplete(loan)) return null;
    loan.gl.readPixels(x, y, width, height, GL.RGBA, GL.UNSIGNED_BYTE, texels.subarray(layer * layerBytes));
  }
  return texels;
}

/** A colour region's texels, tightly packed, in the first upload type of its format. */
export function readColor(loan: Loan, region: TextureRegion): Texels {
  loan.forReading();
  return readAttached(loan, region) ?? (loan.webgl2 ? sampleWebgl2 : sampleWebgl1)(loan, region);
}

/** Floats; or, from WebGL 1, four bytes for each that hold it exactly. */
export function readDepth(loan: Loan, region: TextureRegion): Float32Array | Uint8Array {
  loan.forReading();
  if (!loan.webgl2) return sampleWebgl1(loan, region) as Uint8Array;
  return sampleWebgl2(loan, { ...region, format: SIZED_FORMATS[GL.R32F] as TextureFormat }) as Float32Array;
}

const CONSTANT_SHADER = 'precision highp float; uniform float value; void main() { gl_FragColor = vec4(value); }';

/** Reads the stencil image that `attach` attaches. Each bit is tested by a draw that adds its value. */
export function readStencil(loan: Loan, width: number, height: number, attach: () => void): Uint8Array {
  const { gl } = loan;
  const uniform = useShaders(loan, POINT_VERTEX_SHADER, CONSTANT_SHADER);
  const pixels = new Uint8Array(width * height * 4);
  loan.forReading();
  withTexture(loan, GL.TEXTURE_2D, (output) => {
    if (loan.webgl2) gl.texStorage2D(GL.TEXTURE_2D, 1, GL.RGBA8, width, height);
    else gl.texImage2D(GL.TEXTURE_2D, 0, GL.RGBA, width, height, 0, GL.RGBA, GL.UNSIGNED_BYTE, null);
    bindEmptyFramebuffer(loan);
    gl.framebufferTexture2D(GL.FRAMEBUFFER, GL.COLOR_ATTACHMENT0, GL.TEXTURE_2D, output, 0);
    attach();
    if (!isComplete(loan)) throw new Unreadable("its stencil can't be attached to a framebuffer");
    gl.enable(GL.STENCIL_TEST);
    gl.enable(GL.BLEND);
    gl.blendFunc(GL.ONE, GL.ONE);
    for (let bit = 1; bit < 256; bit <<= 1) {
      gl.stencilFunc(GL.EQUAL, bit, bit);
      gl.uniform1f(uniform('value'), bit / 255);
      coverWithPoints(loan, uniform('side'), width, height);
    }
    gl.disable(GL.STENCIL_TEST);
    gl.disable(GL.BLEND);
    gl.readPixels(0, 0, width, height, GL.RGBA, GL.UNSIGNED_BYTE, pixels);
  });
  const stencil = new Uint8Array(width * height);
  for (let n = 0; n < stencil.length; n++) stencil[n] = pixels[n * 4];
  return stencil;
}
