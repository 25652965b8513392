import { FUNCTIONS } from '../../core/api/functions.ts';
import * as GL from '../../core/api/gl.ts';
import { raiseError } from './raise-error.ts';

type Call = (...args: never[]) => unknown;

interface CopiedRange {
  source: WebGLBuffer;
  offset: number;
  size: number;
  isStale: boolean;
}

const DRAWS = new Set(FUNCTIONS.filter(({ category }) => category === 'draw').map(({ name }) => name));
/** To work out which buffer each writes would cost more than a copy too many. */
const WRITERS = ['bufferSubData', 'copyBufferSubData', 'readPixels', 'endTransformFeedback', 'pauseTransformFeedback'];

/** Gives an object a function of its own, which runs in place of its prototype's. */
function intercept<Own extends Call>(owner: object, name: string, wrap: (native: Own) => Own): void {
  const native = Reflect.get(owner, name);
  if (native) Reflect.set(owner, name, wrap(native.bind(owner)));
}

/**
 * Makes a context take the offsets of uniform buffers that the page's machine took, and no others. A range that starts
 * between two of this machine's steps is copied to a buffer of its own before each draw that could see a change. This
 * works on the context's own functions, so an experiment's draws and edits need not know of it.
 */
export class UniformAlignment {
  readonly #gl: WebGL2RenderingContext;
  readonly #native: WebGL2RenderingContext;
  /** These two are by binding point. */
  readonly #ranges = new Map<number, CopiedRange>();
  readonly #copies = new Map<number, WebGLBuffer>();
  #sizes = new WeakMap<WebGLBuffer, number>();

  constructor(gl: WebGL2RenderingContext, there: number, here: number) {
    this.#gl = gl;
    this.#native = Object.getPrototypeOf(gl);
    intercept<typeof gl.bindBufferRange>(gl, 'bindBufferRange', (bind) => (target, index, buffer, offset, size) => {
      const isUniform = target === GL.UNIFORM_BUFFER;
      if (isUniform && buffer && offset % there !== 0) return void raiseError(gl, GL.INVALID_VALUE);
      const isCopied = isUniform && buffer && offset > 0 && size > 0 && offset % here !== 0;
      // That checks the other arguments, and sets the general binding.
      bind(target, index, buffer, isCopied ? 0 : offset, size);
      if (!isUniform || (buffer && size <= 0)) return;
      if (isCopied && gl.getParameter(GL.UNIFORM_BUFFER_BINDING) === buffer)
        this.#ranges.set(index, { source: buffer, offset, size, isStale: true });
      else this.#ranges.delete(index);
    });
    this.#after(['bindBufferBase'], (target, index) => target === GL.UNIFORM_BUFFER && this.#ranges.delete(index));
    this.#after(['deleteBuffer'], (buffer) => this.#unbind(buffer));
    this.#after(WRITERS, () => this.#written());
    this.#after(['bufferData'], () => {
      this.#sizes = new WeakMap();
      this.#written();
    });
    this.coverDraws(gl);
  }

  /** For the context, and each extension that it enables. */
  coverDraws(owner: object): void {
    for (const name of DRAWS) {
      intercept<Call>(owner, name, (draw) => (...args) => {
        for (const [index, range] of this.#ranges) if (range.isStale) this.#copy(index, range);
        return draw(...args);
      });
    }
  }

  #after(names: string[], act: (...args: never[]) => unknown): void {
    for (const name of names) {
      intercept<Call>(this.#gl, name, (native) => (...args) => {
        native(...args);
        act(...args);
      });
    }
  }

  #written(): void {
    for (const range of this.#ranges.values()) range.isStale = true;
  }

  #unbind(buffer: WebGLBuffer): void {
    const gl = this.#gl;
    const general = gl.getParameter(GL.UNIFORM_BUFFER_BINDING);
    for (const [index, { source }] of this.#ranges)
      if (source === buffer) gl.bindBufferBase(GL.UNIFORM_BUFFER, index, null);
    gl.bindBuffer(GL.UNIFORM_BUFFER, general);
  }

  #copy(index: number, range: CopiedRange): void {
    const [gl, native] = [this.#gl, this.#native];
    const { source, offset } = range;
    // GL would refuse to read it, and would refuse a draw that did.
    const feedbacks: number = gl.getParameter(GL.TRANSFORM_FEEDBACK_ACTIVE) ? this.#feedbackBindings() : 0;
    for (let n = 0; n < feedbacks; n++)
      if (gl.getIndexedParameter(GL.TRANSFORM_FEEDBACK_BUFFER_BINDING, n) === source) return;
    const [general, read] = [GL.UNIFORM_BUFFER_BINDING, GL.COPY_READ_BUFFER_BINDING].map((pname) =>
      gl.getParameter(pname),
    );
    const copy = this.#copies.get(index) ?? gl.createBuffer();
    this.#copies.set(index, copy);
    gl.bindBuffer(GL.COPY_READ_BUFFER, source);
    const sourceSize = this.#sizes.get(source) ?? gl.getBufferParameter(GL.COPY_READ_BUFFER, GL.BUFFER_SIZE);
    this.#sizes.set(source, sourceSize);
    const size = Math.max(Math.min(range.size, sourceSize - offset), 0);
    native.bindBufferBase.call(gl, GL.UNIFORM_BUFFER, index, copy);
    Reflect.apply(native.bufferData, gl, [GL.UNIFORM_BUFFER, size, GL.DYNAMIC_COPY]);
    if (size > 0) native.copyBufferSubData.call(gl, GL.COPY_READ_BUFFER, GL.UNIFORM_BUFFER, offset, 0, size);
    gl.bindBuffer(GL.COPY_READ_BUFFER, read);
    gl.bindBuffer(GL.UNIFORM_BUFFER, general);
    range.isStale = false;
  }

  #feedbackBindings(): number {
    return this.#gl.getParameter(GL.MAX_TRANSFORM_FEEDBACK_SEPARATE_ATTRIBS);
  }
}
