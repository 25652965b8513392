import type { EventName } from '../../core/api/functions.ts';
import type { Argument } from '../../core/format/emit.ts';
import { hashBytes } from '../../core/format/hash.ts';
import type { Picture } from '../../core/format/picture.ts';
import { flipRows } from '../../core/format/picture.ts';
import { canReadCanvas, firstPaintedPixel, readPageCanvas, wasRead } from '../readback/canvas.ts';
import type { LiveContext } from '../tracking/live-context.ts';
import { afterTask, beforeNextRendering } from './scheduling.ts';

/**
 * Follows one canvas's drawing buffer through a recording: its size, what the page showed on it, and when the
 * browser emptied it. No API tells of the last, so the watch keeps an eye on one painted pixel.
 */
export class CanvasWatch {
  readonly context: LiveContext;
  /** The last that the page showed. */
  picture: Picture | undefined;
  /** There has been drawing since the last picture. */
  painted = false;
  width: number;
  height: number;
  readonly #emit: (event: EventName, ...args: Argument[]) => void;
  readonly #bufferWidth: () => number;
  readonly #bufferHeight: () => number;
  #colorSpace = 'srgb';
  /** The index of a painted pixel; -1 when only depth or stencil may be painted; null when the buffer is empty. */
  #witness: number | null = null;
  #mayBeEmptied = false;
  #wasRendered = false;
  #hasNewPicture = false;
  #tasksWithPictures = 0;
  #awaitsRendering = false;
  #closed = false;

  constructor(context: LiveContext, emit: (event: EventName, ...args: Argument[]) => void) {
    const getter = (name: string): (() => number) =>
      Object.getOwnPropertyDescriptor(context.gl, name)?.get as () => number;
    this.context = context;
    this.#emit = emit;
    this.#bufferWidth = getter('drawingBufferWidth');
    this.#bufferHeight = getter('drawingBufferHeight');
    this.width = this.#bufferWidth();
    this.height = this.#bufferHeight();
  }

  /** Takes note of what the snapshot found, in GL's row order. */
  startFrom(pixels: Uint8Array): void {
    this.#witness = firstPaintedPixel(this.context, pixels);
    this.#colorSpace = this.context.gl.drawingBufferColorSpace ?? 'srgb';
  }

  /** Attributes can resize a canvas too, so this runs before each call that uses a framebuffer. */
  checkSize(): void {
    const width = this.#bufferWidth();
    const height = this.#bufferHeight();
    // A lost context has the size 0.
    if ((width === this.width && height === this.height) || width === 0) return;
    this.width = width;
    this.height = height;
    this.painted = false;
    this.#witness = null;
    this.#emit('@resize', width, height);
  }

  /** Runs after something that may have resized or emptied the buffer at once. */
  checkReset(): void {
    this.checkSize();
    const colorSpace = this.context.gl.drawingBufferColorSpace ?? 'srgb';
    if (colorSpace !== this.#colorSpace) this.#emit('@colorSpace', colorSpace);
    this.#colorSpace = colorSpace;
    this.#probe(false);
  }

  /** Runs before the page's calls in each task. */
  checkEmptied(): void {
    if (this.#mayBeEmptied) this.#probe(this.#wasRendered);
    this.#mayBeEmptied = this.#wasRendered = false;
  }

  takePicture(): void {
    this.checkSize();
    if (!this.painted) return;
    const { width, height } = this;
    const pixels = canReadCanvas(this.context) && readPageCanvas(this.context, 0, 0, width, height);
    this.painted = false;
    if (!pixels || !wasRead(pixels)) {
      // By the time that it can be read, the browser may have emptied it.
      this.#witness = -1;
      return;
    }
    this.#witness = firstPaintedPixel(this.context, pixels);
    this.#hasNewPicture = true;
    this.picture = { width, height, pixels: flipRows(pixels, width) };
    this.#emit('@picture', width, height, hashBytes(pixels));
  }

  /**
   * The browser shows a canvas between tasks. Looking from a task of our own keeps the wait out of the page's. But the
   * look makes Chrome empty the buffer early, after which `drawImage` gives its last copy of the canvas and not an empty
   * one. So a canvas that has been drawn only once waits for the page's next call.
   */
  taskEnded(rendered = false): void {
    if (this.#hasNewPicture) this.#tasksWithPictures++;
    this.#hasNewPicture = false;
    if (this.#closed || this.#witness === null || this.context.attributes.preserveDrawingBuffer) return;
    const { canvas } = this.context.gl;
    const isElement = 'isConnected' in canvas;
    const isAnimated = this.#tasksWithPictures > 1;
    const isShown = rendered && isElement && canvas.isConnected;
    if (isAnimated) this.#probe(isShown);
    else this.#wasRendered ||= isShown;
    // An element is shown only when the page is rendered, and an OffscreenCanvas at any time.
    this.#mayBeEmptied = !isElement || !isAnimated;
    if (this.#witness === null || !isElement || this.#awaitsRendering) return;
    this.#awaitsRendering = true;
    beforeNextRendering?.(() => {
      this.#awaitsRendering = false;
      this.#mayBeEmptied = true;
      afterTask(() => this.taskEnded(true));
    });
  }

  close(): void {
    this.#closed = true;
  }

  /** `presumeEmptied` decides when no pixel can tell. */
  #probe(presumeEmptied: boolean): void {
    this.checkSize();
    const witness = this.#witness;
    if (witness === null || this.painted || !canReadCanvas(this.context)) return;
    const pixel = (): Uint8Array =>
      readPageCanvas(this.context, witness % this.width, Math.floor(witness / this.width), 1, 1);
    if (witness < 0 ? !presumeEmptied : firstPaintedPixel(this.context, pixel()) === 0) return;
    this.#witness = null;
    this.#emit('@present');
  }
}
