import * as GL from '../../core/api/gl.ts';
import { borrow } from './borrowed-context.ts';
import type { GlContext } from './gl-context.ts';
import { readBufferBytes } from './read-buffer.ts';

const LEAST_CAPACITY = 1 << 18;

/** Each read waits for the GPU. This gathers many results in one buffer, and waits once. For WebGL 2. */
export class LaterReads {
  readonly #context: GlContext;
  #buffer?: WebGLBuffer;
  #capacity = 0;
  #used = 0;
  #waiting: ((all: ArrayBufferLike) => void)[] = [];

  constructor(context: GlContext) {
    this.#context = context;
  }

  /**
   * `fill` has GL write a result into a buffer. `use` gets its bytes, in turn, by the end of `finish`; they are zeros
   * where GL wrote nothing. The length is a multiple of 4.
   */
  add(
    byteLength: number,
    fill: (buffer: WebGLBuffer, offset: number) => void,
    use: (bytes: ArrayBuffer) => void,
  ): void {
    if (this.#used + byteLength > this.#capacity) this.finish();
    const offset = this.#used;
    this.#buffer ??= this.#allocate(Math.max(byteLength, LEAST_CAPACITY));
    this.#used += byteLength;
    fill(this.#buffer, offset);
    this.#waiting.push((all) => use(all.slice(offset, offset + byteLength) as ArrayBuffer));
  }

  /** Runs `then` once all that was added before has been used. */
  afterwards(then: () => void): void {
    this.#waiting.push(then);
  }

  finish(): void {
    const [buffer, used, waiting] = [this.#buffer, this.#used, this.#waiting];
    [this.#buffer, this.#capacity, this.#used, this.#waiting] = [undefined, 0, 0, []];
    const bytes = buffer
      ? borrow(this.#context, (borrowed) => readBufferBytes(borrowed, buffer, used))
      : new Uint8Array();
    if (buffer) this.#context.gl.deleteBuffer(buffer);
    for (const use of waiting) use(bytes.buffer);
  }

  #allocate(capacity: number): WebGLBuffer {
    const { gl } = this.#context;
    const buffer = gl.createBuffer();
    this.#capacity = capacity;
    borrow(this.#context, (borrowed) => {
      borrowed.bindBuffer(GL.COPY_WRITE_BUFFER, buffer);
      gl.bufferData(GL.COPY_WRITE_BUFFER, capacity, GL.STREAM_COPY);
    });
    return buffer;
  }
}
