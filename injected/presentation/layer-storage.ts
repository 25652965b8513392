// What a layer's framebuffer holds. GL keeps its images to itself, so a capture gets ordinary ones that are like them.

import * as GL from '../../core/api/gl.ts';
import { borrow } from '../../gl/context/borrowed-context.ts';
import type { Size } from '../../gl/context/scratch-target.ts';
import { readLayer } from '../../gl/images/layer.ts';
import type { LiveContext } from '../tracking/live-context.ts';
import { newId } from '../tracking/tracked.ts';
import type { WatchHost } from './watch-host.ts';

/** By the framebuffer, as its `XRWebGLLayer` gives them. */
export const layerSizes = new WeakMap<object, Size>();

export interface LayerStorage extends Size {
  samples: number;
  alpha: boolean;
  depth: boolean;
  stencil: boolean;
  depthBits: number;
}

/** A read leaves alone what lies outside, so the bytes that two fillings agree on afterwards have been read. */
function sizeByReading(context: LiveContext, handle: object): Size {
  const most = context.state.limits.renderbufferSize;
  const lengthOf = (width: number, height: number): number => {
    const [a, b] = [0, 255].map((byte) =>
      readLayer(context, handle, { x: 0, y: 0, width, height }, new Uint8Array(most * 4).fill(byte)),
    );
    return a && b ? Math.floor((a.findLastIndex((byte, at) => byte === b[at]) + 1) / 4) : 0;
  };
  return { width: lengthOf(most, 1), height: lengthOf(1, most) };
}

/** Undefined while it can't be drawn to, as outside a session's frame. The page's errors must have been set aside. */
export function measureLayer(context: LiveContext, handle: object): LayerStorage | undefined {
  const { gl } = context;
  return borrow(context, (borrowed) => {
    borrowed.bindFramebuffer(handle);
    if (gl.checkFramebufferStatus(GL.FRAMEBUFFER) !== GL.FRAMEBUFFER_COMPLETE) return undefined;
    const [samples, alphaBits, depthBits, stencilBits] = [
      GL.SAMPLES,
      GL.ALPHA_BITS,
      GL.DEPTH_BITS,
      GL.STENCIL_BITS,
    ].map((pname) => gl.getParameter(pname));
    let size = layerSizes.get(handle);
    if (!size && samples > 0) {
      // Only a renderbuffer has samples, and a stand-in for a layer does tell which it holds.
      borrowed.bindRenderbuffer(
        gl.getFramebufferAttachmentParameter(
          GL.FRAMEBUFFER,
          GL.COLOR_ATTACHMENT0,
          GL.FRAMEBUFFER_ATTACHMENT_OBJECT_NAME,
        ),
      );
      const [width, height] = [GL.RENDERBUFFER_WIDTH, GL.RENDERBUFFER_HEIGHT].map(
        (pname) => gl.getRenderbufferParameter(GL.RENDERBUFFER, pname) ?? 0,
      );
      size = { width, height };
      context.drainErrors();
    }
    size ??= sizeByReading(context, handle);
    return { ...size, samples, alpha: alphaBits > 0, depth: depthBits > 0, stencil: stencilBits > 0, depthBits };
  });
}

function depthFormatOf(
  { depth, stencil, depthBits }: LayerStorage,
  webgl2: boolean,
): [format: number, point: number] | undefined {
  if (!stencil)
    return depth
      ? [webgl2 && depthBits > 16 ? GL.DEPTH_COMPONENT24 : GL.DEPTH_COMPONENT16, GL.DEPTH_ATTACHMENT]
      : undefined;
  if (!depth) return [GL.STENCIL_INDEX8, GL.STENCIL_ATTACHMENT];
  return [webgl2 ? GL.DEPTH24_STENCIL8 : GL.DEPTH_STENCIL, GL.DEPTH_STENCIL_ATTACHMENT];
}

/** Writes the calls that give a layer its images. The page's bindings are as they were afterwards. */
export class StoredLayer {
  readonly #context: LiveContext;
  readonly #storage: LayerStorage;
  readonly #host: WatchHost;
  readonly #ids = { color: newId(), depth: newId() };

  /** The layer is bound to `target`. */
  constructor(context: LiveContext, storage: LayerStorage, host: WatchHost, target: number) {
    [this.#context, this.#storage, this.#host] = [context, storage, host];
    const { color, depth } = this.#ids;
    const point = depthFormatOf(storage, context.webgl2)?.[1];
    host.emit('@pushGroup', 'WebXR layer, as the browser makes it');
    host.call(this.#isTexture ? 'createTexture' : 'createRenderbuffer', [], color);
    if (point) host.call('createRenderbuffer', [], depth);
    this.#allocate();
    if (this.#isTexture) host.call('framebufferTexture2D', [target, GL.COLOR_ATTACHMENT0, GL.TEXTURE_2D, color, 0]);
    else host.call('framebufferRenderbuffer', [target, GL.COLOR_ATTACHMENT0, GL.RENDERBUFFER, color]);
    if (point) host.call('framebufferRenderbuffer', [target, point, GL.RENDERBUFFER, depth]);
    host.emit('@popGroup');
  }

  /** WebGL 1 has no renderbuffer with 8 bits of each colour. */
  get #isTexture(): boolean {
    return !this.#context.webgl2;
  }

  /** New storage is empty, whatever the page's masks and scissor box are. */
  empty(): void {
    this.#host.emit('@pushGroup', 'WebXR layer, as the browser empties it');
    // A driver may keep a renderbuffer that is given the size that it has.
    this.#allocate({ width: this.#storage.width > 1 ? 1 : 2, height: 1 });
    this.#allocate();
    this.#host.emit('@popGroup');
  }

  #allocate({ width, height }: Size = this.#storage): void {
    const { state, webgl2 } = this.#context;
    const { samples, alpha } = this.#storage;
    const { call } = this.#host;
    const idOf = (object: { id: number } | null): number => object?.id ?? 0;
    const store = (id: number, format: number): void => {
      call('bindRenderbuffer', [GL.RENDERBUFFER, id]);
      if (webgl2) call('renderbufferStorageMultisample', [GL.RENDERBUFFER, samples, format, width, height]);
      else call('renderbufferStorage', [GL.RENDERBUFFER, format, width, height]);
    };
    if (this.#isTexture) {
      const format = alpha ? GL.RGBA : GL.RGB;
      call('bindTexture', [GL.TEXTURE_2D, this.#ids.color]);
      call('texImage2D', [GL.TEXTURE_2D, 0, format, width, height, 0, format, GL.UNSIGNED_BYTE, null]);
      call('bindTexture', [GL.TEXTURE_2D, idOf(state.units[state.activeUnit.value].textures[0].value)]);
    } else store(this.#ids.color, alpha ? GL.RGBA8 : GL.RGB8);
    const [depthFormat] = depthFormatOf(this.#storage, webgl2) ?? [];
    if (depthFormat) store(this.#ids.depth, depthFormat);
    call('bindRenderbuffer', [GL.RENDERBUFFER, idOf(state.renderbuffer.value)]);
  }
}
