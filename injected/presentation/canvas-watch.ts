import { cached } from '../../core/collections/cached.ts';
import { hashBytes } from '../../core/format/hash.ts';
import type { Picture } from '../../core/format/picture.ts';
import { flipRows } from '../../core/format/picture.ts';
import type { FramebufferObject } from '../../core/state/model/objects.ts';
import { canReadCanvas, firstPaintedPixel, readPageCanvas, replacesCanvas, wasRead } from '../readback/canvas.ts';
import type { LiveContext } from '../tracking/live-context.ts';
import { LayerWatch } from './layer-watch.ts';
import { afterTask, beforeNextRendering } from './scheduling.ts';
import { MOST_PIXELS_ALWAYS_CHECKED, type WatchHost } from './watch-host.ts';

/**
 * Follows one canvas's drawing buffer through a recording: its size, what the page showed on it, and when the
 * browser emptied it. No API tells of the last, so the watch keeps an eye on one painted pixel.
 */
export class CanvasWatch {
  readonly context: LiveContext;
  /** The last that was read. */
  picture: Picture | undefined;
  /** The page has shown a later one. */
  isUnchecked = false;
  hasSkipped = false;
  /** The context's layers that the recording has met. */
  readonly layers = new Map<FramebufferObject, LayerWatch>();
  /** Whether the browser has emptied the buffer is to be found out when the page next uses it. */
  isProbeDue = false;
  /** There has been drawing since the last picture. */
  painted = false;
  width: number;
  height: number;
  readonly #host: WatchHost;
  #checksNext = true;
  readonly #bufferWidth: () => number;
  readonly #bufferHeight: () => number;
  #colorSpace = 'srgb';
  /** The index of a painted pixel; -1 when only depth or stencil may be painted; null when the buffer is empty. */
  #witness: number | null = null;
  #paintedRow = 0;
  #wasSeenEmpty = false;
  #mayBeEmptied = false;
  #wasRendered = false;
  #hasNewPicture = false;
  #tasksWithPictures = 0;
  #awaitsRendering = false;
  #closed = false;

  constructor(context: LiveContext, host: WatchHost) {
    const getter = (name: string): (() => number) =>
      Object.getOwnPropertyDescriptor(context.gl, name)?.get as () => number;
    this.context = context;
    this.#host = host;
    this.#bufferWidth = getter('drawingBufferWidth');
    this.#bufferHeight = getter('drawingBufferHeight');
    this.width = this.#bufferWidth();
    this.height = this.#bufferHeight();
  }

  /** A pixel has shown it, so a snapshot need not read the canvas. */
  get isEmpty(): boolean {
    return this.#wasSeenEmpty && !this.painted;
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
    this.#host.emit('@resize', width, height);
  }

  /** Runs after something that may have resized or emptied the buffer at once. */
  checkReset(): void {
    this.checkSize();
    const colorSpace = this.context.gl.drawingBufferColorSpace ?? 'srgb';
    if (colorSpace !== this.#colorSpace) this.#host.emit('@colorSpace', colorSpace);
    this.#colorSpace = colorSpace;
    this.#probe(false);
  }

  /** Runs before the page's calls in each task. */
  checkEmptied(): void {
    if (this.#mayBeEmptied) this.#probe(this.#wasRendered);
    this.#mayBeEmptied = this.#wasRendered = false;
  }

  /** Runs before a call that paints or reads a framebuffer. `cleared` is the mask of a `clear`. */
  beforeUse(cleared: unknown): void {
    const { drawFramebuffer, readFramebuffer, canvas } = this.context.state;
    this.checkSize();
    for (const { value } of [drawFramebuffer, readFramebuffer]) {
      if (this.context.layers.has(value))
        cached(this.layers, value, () => new LayerWatch(this.context, value, this.#host)).beforeUse(cleared);
    }
    if (!this.isProbeDue || (drawFramebuffer.value !== canvas && readFramebuffer.value !== canvas)) return;
    // Looking would make the browser clear and resolve the whole buffer once more.
    if (this.#witness !== null && replacesCanvas(this.context, cleared)) this.#emptied();
    else this.#probe(false);
  }

  /** Runs after a paint that went to a framebuffer, and says whether that is shown. */
  paintedFramebuffer(): boolean {
    const layer = this.layers.get(this.context.state.drawFramebuffer.value);
    if (layer) layer.painted = true;
    return !!layer;
  }

  takePicture(): void {
    for (const layer of this.layers.values()) this.hasSkipped = !layer.takePicture() || this.hasSkipped;
    this.checkSize();
    if (!this.painted) return;
    const { maySkipPictures, waitForGpu, leaveOut } = this.#host;
    this.#hasNewPicture = true;
    this.painted = this.#wasSeenEmpty = false;
    if (!maySkipPictures || this.width * this.height <= MOST_PIXELS_ALWAYS_CHECKED) waitForGpu(() => this.#read());
    else if (waitForGpu(() => this.#findWitness()) && !this.#checksNext) this.isUnchecked = this.hasSkipped = true;
    else leaveOut(() => this.#read());
  }

  /** The streams go on from a new snapshot. */
  restart(): void {
    this.#checksNext = true;
    for (const layer of this.layers.values()) layer.restart();
  }

  /** Reads a picture that was skipped, if it is still there. */
  checkLastPicture(): void {
    this.takePicture();
    if (!this.isUnchecked) return;
    this.#probe(false);
    if (this.#witness !== null) this.#host.leaveOut(() => this.#read());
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
    this.isProbeDue = this.isUnchecked && this.#witness >= 0;
    if (this.isProbeDue) return;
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

  #read(): void {
    const { width, height } = this;
    const pixels = canReadCanvas(this.context) && readPageCanvas(this.context, 0, 0, width, height);
    if (!pixels || !wasRead(pixels)) {
      // By the time that it can be read, the browser may have emptied it.
      this.#witness = -1;
      return;
    }
    this.#witness = firstPaintedPixel(this.context, pixels);
    this.#paintedRow = Math.max(0, Math.floor(this.#witness / width));
    this.isUnchecked = this.#checksNext = false;
    this.picture = { width, height, pixels: flipRows(pixels, width) };
    this.#host.emit('@picture', width, height, hashBytes(pixels));
  }

  /** Looks for a painted pixel in two rows alone. */
  #findWitness(): boolean {
    const { context, width, height } = this;
    for (const row of canReadCanvas(context) ? [height >> 1, Math.min(this.#paintedRow, height - 1)] : []) {
      const pixels = readPageCanvas(context, 0, row, width, 1);
      const x = wasRead(pixels) ? firstPaintedPixel(context, pixels) : -1;
      if (x < 0) continue;
      this.#witness = row * width + x;
      return true;
    }
    return false;
  }

  /** `presumeEmptied` decides when no pixel can tell. */
  #probe(presumeEmptied: boolean): void {
    this.checkSize();
    this.isProbeDue = false;
    const witness = this.#witness;
    if (witness === null || this.painted || !canReadCanvas(this.context)) return;
    const pixel = (): Uint8Array =>
      readPageCanvas(this.context, witness % this.width, Math.floor(witness / this.width), 1, 1);
    if (witness < 0 ? !presumeEmptied : firstPaintedPixel(this.context, pixel()) === 0) return;
    this.#wasSeenEmpty = witness >= 0;
    this.#emptied();
  }

  #emptied(): void {
    this.isProbeDue = false;
    this.#witness = null;
    this.#host.emit('@present');
  }
}
