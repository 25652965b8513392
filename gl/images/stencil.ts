import * as GL from '../../core/api/gl.ts';
import type { BorrowedContext } from '../context/borrowed-context.ts';
import { Unreadable } from '../context/gl-context.ts';
import { coverWithPoints, POINT_VERTEX_SHADER, useShaders } from '../context/own-draws.ts';
import { isComplete } from '../context/scratch.ts';
import { type Area, ScratchTarget, type Size } from '../context/scratch-target.ts';

const CONSTANT_SHADER = 'precision highp float; uniform float value; void main() { gl_FragColor = vec4(value); }';

/** A byte a pixel of the stencil image that `attach` gives the target. Each bit is tested by a draw that adds its value. */
export function readStencil(
  borrowed: BorrowedContext,
  size: Size,
  attach: (target: ScratchTarget) => void,
  area: Area = { x: 0, y: 0, width: size.width, height: size.height },
): Uint8Array<ArrayBuffer> {
  const { gl } = borrowed;
  const uniform = useShaders(borrowed, POINT_VERTEX_SHADER, CONSTANT_SHADER);
  const pixels = new Uint32Array(area.width * area.height);
  ScratchTarget.during(borrowed, size, [GL.RGBA8], (target) => {
    attach(target);
    if (!isComplete(borrowed)) throw new Unreadable("its stencil can't be attached to a framebuffer");
    gl.enable(GL.STENCIL_TEST);
    gl.enable(GL.BLEND);
    gl.blendFunc(GL.ONE, GL.ONE);
    for (let bit = 1; bit < 256; bit <<= 1) {
      gl.stencilFunc(GL.EQUAL, bit, bit);
      gl.uniform1f(uniform('value'), bit / 255);
      coverWithPoints(borrowed, uniform('side'), area);
    }
    gl.disable(GL.STENCIL_TEST);
    gl.disable(GL.BLEND);
    target.read(new Uint8Array(pixels.buffer), area);
  });
  // Each word's lowest byte is its red.
  return new Uint8Array(pixels);
}
