import * as GL from '../../core/api/gl.ts';
import { hashBytes } from '../../core/format/hash.ts';
import type { FramebufferObject } from '../../core/state/model/objects.ts';
import { readLayer } from '../../gl/images/layer.ts';
import { firstPaintedPixel, replacesCanvas } from '../readback/canvas.ts';
import type { LiveContext } from '../tracking/live-context.ts';
import { trackedFor } from '../tracking/tracked.ts';
import { type LayerStorage, layerSizes, measureLayer, StoredLayer } from './layer-storage.ts';
import { afterTask } from './scheduling.ts';
import { MOST_PIXELS_ALWAYS_CHECKED, type WatchHost } from './watch-host.ts';

/** Follows a framebuffer that the browser shows, through a recording: its images, its pictures, and when it is emptied. */
export class LayerWatch {
  /** There has been drawing since the last picture. */
  painted = false;
  readonly #context: LiveContext;
  readonly #framebuffer: FramebufferObject;
  readonly #handle: object;
  readonly #host: WatchHost;
  #storage: LayerStorage | undefined;
  #stored: StoredLayer | undefined;
  #checksNext = true;
  /** A task that drew to it has ended. */
  #mayBeEmptied = false;
  /** The index of a pixel that was painted in the last picture that was read. */
  #witness = -1;

  constructor(context: LiveContext, framebuffer: FramebufferObject, host: WatchHost) {
    this.#context = context;
    this.#framebuffer = framebuffer;
    this.#handle = trackedFor(framebuffer).handle;
    this.#host = host;
  }

  /** A new snapshot has the framebuffer alone. */
  restart(): void {
    this.#stored = undefined;
    this.#checksNext = true;
  }

  /** Runs before a call that may paint or read it. `cleared` is the mask of a `clear`. */
  beforeUse(cleared: unknown): void {
    const context = this.#context;
    const mayBeEmptied = this.#mayBeEmptied;
    this.#mayBeEmptied = false;
    if (!this.#storage) {
      context.holdErrors();
      this.#storage = measureLayer(context, this.#handle);
    }
    // A framebuffer whose images the page has attached itself is an ordinary one in the capture.
    if (!this.#storage || this.#framebuffer.attachments.size > 0) return;
    if (!this.#stored) {
      const isDrawn = context.state.drawFramebuffer.value === this.#framebuffer;
      this.#stored = new StoredLayer(
        context,
        this.#storage,
        this.#host,
        isDrawn ? GL.FRAMEBUFFER : GL.READ_FRAMEBUFFER,
      );
    } else if (
      mayBeEmptied &&
      !replacesCanvas(context, cleared, this.#framebuffer, this.#storage) &&
      this.#isEmptied(this.#storage)
    )
      this.#stored.empty();
  }

  /** False if it has passed over a picture, to save time. */
  takePicture(): boolean {
    const [context, storage] = [this.#context, this.#storage];
    if (!this.painted || !storage || context.gl.isContextLost()) return true;
    const { width, height, alpha } = storage;
    this.painted = false;
    afterTask(() => {
      this.#mayBeEmptied = !this.painted;
    });
    if (this.#host.maySkipPictures && width * height > MOST_PIXELS_ALWAYS_CHECKED && !this.#checksNext) return false;
    context.holdErrors();
    const pixels = this.#host.waitForGpu(() => readLayer(context, this.#handle, { x: 0, y: 0, width, height }));
    if (!pixels) return true;
    this.#checksNext = false;
    this.#witness = firstPaintedPixel({ attributes: { alpha } }, pixels);
    this.#host.emit('@layerPicture', this.#framebuffer.id, width, height, hashBytes(pixels));
    return true;
  }

  /** WebXR empties a layer for each frame. One that only stands in for a layer has to be looked at. */
  #isEmptied({ width, alpha }: LayerStorage): boolean {
    if (layerSizes.has(this.#handle) || this.#witness < 0) return true;
    this.#context.holdErrors();
    const area = { x: this.#witness % width, y: Math.floor(this.#witness / width), width: 1, height: 1 };
    const pixel = readLayer(this.#context, this.#handle, area);
    return !pixel || firstPaintedPixel({ attributes: { alpha } }, pixel) < 0;
  }
}
