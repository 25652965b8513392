import type { Texels } from '../../analysis/images/texels.ts';
import * as GL from '../../core/api/gl.ts';
import { flipRows } from '../../core/format/picture.ts';
import type { Lab } from '../../replay/experiments/lab.ts';
import type { Area } from '../../replay/playback/drawing-buffer.ts';

const withRowsFlipped = <T extends Texels>(values: T, width: number): T => {
  flipRows(new Uint8Array(values.buffer), width * values.BYTES_PER_ELEMENT);
  return values;
};

/** A framebuffer of an experiment's own. It changes the bindings, so it belongs within `Lab.aside`. */
export class Scratch {
  readonly width: number;
  readonly height: number;
  readonly #gl: WebGL2RenderingContext;
  readonly #framebuffer: WebGLFramebuffer;
  readonly #renderbuffers: WebGLRenderbuffer[] = [];

  constructor({ gl }: Lab, width: number, height: number, formats: number[]) {
    this.width = width;
    this.height = height;
    this.#gl = gl;
    this.#framebuffer = gl.createFramebuffer();
    for (const [n, format] of formats.entries()) this.attach(GL.COLOR_ATTACHMENT0 + n, format);
    gl.drawBuffers(formats.map((_, n) => GL.COLOR_ATTACHMENT0 + n));
  }

  bind(): void {
    this.#gl.bindFramebuffer(GL.DRAW_FRAMEBUFFER, this.#framebuffer);
  }

  attach(point: number, format: number): void {
    const gl = this.#gl;
    const renderbuffer = gl.createRenderbuffer();
    this.#renderbuffers.push(renderbuffer);
    gl.bindRenderbuffer(GL.RENDERBUFFER, renderbuffer);
    gl.renderbufferStorage(GL.RENDERBUFFER, format, this.width, this.height);
    this.bind();
    gl.framebufferRenderbuffer(GL.DRAW_FRAMEBUFFER, point, GL.RENDERBUFFER, renderbuffer);
  }

  /** Takes on the depth and stencil of the read framebuffer, which are in that format. The scissor test must be off. */
  copyDepthAndStencil(format: number): void {
    const hasBoth = format === GL.DEPTH24_STENCIL8 || format === GL.DEPTH32F_STENCIL8;
    this.attach(
      hasBoth
        ? GL.DEPTH_STENCIL_ATTACHMENT
        : format === GL.STENCIL_INDEX8
          ? GL.STENCIL_ATTACHMENT
          : GL.DEPTH_ATTACHMENT,
      format,
    );
    const box = [0, 0, this.width, this.height] as const;
    this.#gl.blitFramebuffer(...box, ...box, GL.DEPTH_BUFFER_BIT | GL.STENCIL_BUFFER_BIT, GL.NEAREST);
  }

  /** Bytes from RGBA8, or words from an unsigned integer format; top row first. The pack settings must be initial. */
  read<T extends Uint8Array<ArrayBuffer> | Uint32Array<ArrayBuffer>>(
    View: new (length: number) => T,
    attachment = 0,
    area: Area = { x: 0, y: 0, ...this },
  ): T {
    const gl = this.#gl;
    const values = new View(area.width * area.height * 4);
    const [format, type] =
      values instanceof Uint8Array ? [GL.RGBA, GL.UNSIGNED_BYTE] : [GL.RGBA_INTEGER, GL.UNSIGNED_INT];
    gl.bindBuffer(GL.PIXEL_PACK_BUFFER, null);
    gl.bindFramebuffer(GL.READ_FRAMEBUFFER, this.#framebuffer);
    gl.readBuffer(GL.COLOR_ATTACHMENT0 + attachment);
    gl.readPixels(area.x, area.y, area.width, area.height, format, type, values);
    return withRowsFlipped(values, area.width);
  }

  /** Runs `use`, and then deletes this. */
  during<T>(use: (scratch: this) => T): T {
    try {
      return use(this);
    } finally {
      this.#gl.deleteFramebuffer(this.#framebuffer);
      for (const renderbuffer of this.#renderbuffers) this.#gl.deleteRenderbuffer(renderbuffer);
    }
  }
}
