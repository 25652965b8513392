import * as GL from '../../core/api/gl.ts';
import type {
  Attachment,
  FramebufferObject,
  RenderbufferObject,
  TextureObject,
} from '../../core/state/model/objects.ts';
import { isVolume } from '../../core/state/rules/texture-images.ts';
import { type Gl, Unreadable } from '../../gl/context/gl-context.ts';
import { isComplete } from '../../gl/context/scratch.ts';
import { attachmentPointOf } from '../../gl/context/scratch-target.ts';
import { readRenderbuffer, readThroughBlit, type Surface, textureFormatFor } from '../readback/surfaces.ts';
import { modelOf, trackedFor } from '../tracking/tracked.ts';
import { type ContextSnapshot, idOf } from './context-snapshot.ts';
import { paint } from './paint.ts';
import type { Prologue } from './prologue.ts';

export const RESOLVED_SAMPLES =
  'GL gives only the average of its samples, so edges drawn before the capture may differ';

/** Attaches to the bound framebuffer. */
export function writeAttachment(
  out: Prologue,
  point: number,
  { object, target, level, layer, views }: Attachment,
): void {
  const where = [GL.FRAMEBUFFER, point];
  if (object.kind === 'renderbuffer') out.call('framebufferRenderbuffer', ...where, target, object.id);
  else if (views > 0) out.call('framebufferTextureMultiviewOVR', ...where, object.id, level, layer, views);
  else if (isVolume(target)) out.call('framebufferTextureLayer', ...where, object.id, level, layer);
  else out.call('framebufferTexture2D', ...where, target, object.id, level);
}

/** Writes the draw and read buffers of the bound framebuffer, where they differ from a new one's. */
export function writeBufferChoices({ out, borrowed, state }: ContextSnapshot, framebuffer: FramebufferObject): void {
  const isCanvas = framebuffer === state.canvas;
  const initial = isCanvas ? GL.BACK : GL.COLOR_ATTACHMENT0;
  if (framebuffer.readBuffer.value !== initial) out.call('readBuffer', framebuffer.readBuffer.value);
  if (!state.webgl2 && !state.has('WEBGL_draw_buffers')) return;
  borrowed.bindFramebuffer(isCanvas ? null : trackedFor(framebuffer).handle, GL.DRAW_FRAMEBUFFER);
  const all = Uint32Array.from({ length: isCanvas ? 1 : state.limits.drawBuffers }, (_, n) =>
    borrowed.gl.getParameter(GL.DRAW_BUFFER0 + n),
  );
  const used = all.slice(
    0,
    Math.max(
      all.findLastIndex((buffer) => buffer !== GL.NONE),
      0,
    ) + 1,
  );
  if (used.length > 1 || used[0] !== initial) out.call('drawBuffers', used);
}

function writeLocalStorage({ out, borrowed }: ContextSnapshot, framebuffer: FramebufferObject): void {
  const gl = borrowed.gl as Gl & { getFramebufferPixelLocalStorageParameterWEBGL(plane: number, pname: number): never };
  borrowed.bindFramebuffer(trackedFor(framebuffer).handle, GL.DRAW_FRAMEBUFFER);
  for (let plane = 0; plane < gl.getParameter(GL.MAX_PIXEL_LOCAL_STORAGE_PLANES_WEBGL); plane++) {
    // These seven follow one another.
    const [texture, level, layer, usage, ...clearValues] = Array.from({ length: 7 }, (_, n) =>
      gl.getFramebufferPixelLocalStorageParameterWEBGL(plane, GL.PIXEL_LOCAL_TEXTURE_NAME_WEBGL + n),
    );
    if (texture)
      out.call(
        'framebufferTexturePixelLocalStorageWEBGL',
        plane,
        idOf(modelOf(texture, 'texture')),
        level,
        layer,
        usage,
      );
    for (const [n, letters] of ['f', 'i', 'ui'].entries()) {
      if (clearValues[n]) out.call(`framebufferPixelLocalClearValue${letters}vWEBGL`, plane, clearValues[n]);
    }
  }
}

export function writeFramebuffer(snapshot: ContextSnapshot, framebuffer: FramebufferObject): void {
  if (!framebuffer.everBound) return;
  snapshot.out.call('bindFramebuffer', GL.FRAMEBUFFER, framebuffer.id);
  for (const [point, { value }] of framebuffer.attachments) if (value) writeAttachment(snapshot.out, point, value);
  writeBufferChoices(snapshot, framebuffer);
  if (snapshot.state.has('WEBGL_shader_pixel_local_storage')) writeLocalStorage(snapshot, framebuffer);
}

export interface Holding {
  framebuffer: FramebufferObject;
  point: number;
  attachment: Attachment;
}

/** Where an object is attached. */
export function holdingsOf({ objects }: ContextSnapshot, object: TextureObject | RenderbufferObject): Holding[] {
  return [...objects].flatMap((framebuffer) =>
    framebuffer.kind === 'framebuffer'
      ? [...framebuffer.attachments].flatMap(([point, { value }]) =>
          value?.object === object ? { framebuffer, point, attachment: value } : [],
        )
      : [],
  );
}

/** A deleted texture or renderbuffer can't be bound, but can be read through a framebuffer that still holds it. */
export function readHeld(
  { borrowed }: ContextSnapshot,
  { framebuffer, point }: Holding,
  internalformat: number | undefined,
  width: number,
  height: number,
): Surface {
  const { gl } = borrowed;
  if (!borrowed.webgl2 || !internalformat) throw new Unreadable('the page has deleted it');
  borrowed.bindFramebuffer(trackedFor(framebuffer).handle, GL.READ_FRAMEBUFFER);
  if (!isComplete(borrowed, GL.READ_FRAMEBUFFER))
    throw new Unreadable('the page has deleted it, and its framebuffer is incomplete');
  if (point >= GL.DEPTH_ATTACHMENT) {
    return readThroughBlit(borrowed, internalformat, width, height, GL.DEPTH_BUFFER_BIT | GL.STENCIL_BUFFER_BIT);
  }
  gl.readBuffer(point);
  try {
    return readThroughBlit(borrowed, internalformat, width, height, GL.COLOR_BUFFER_BIT);
  } finally {
    borrowed.bindFramebuffer(trackedFor(framebuffer).handle, GL.READ_FRAMEBUFFER);
    gl.readBuffer(framebuffer.readBuffer.value);
  }
}

export function writeRenderbuffer(snapshot: ContextSnapshot, object: RenderbufferObject): void {
  const { out, borrowed } = snapshot;
  if (!object.everBound) return;
  out.call('bindRenderbuffer', GL.RENDERBUFFER, object.id);
  if (!object.storage.value) return;
  const { internalformat, width, height, samples } = object.storage.value;
  if (samples > 0) out.call('renderbufferStorageMultisample', GL.RENDERBUFFER, samples, internalformat, width, height);
  else out.call('renderbufferStorage', GL.RENDERBUFFER, internalformat, width, height);
  if (width * height === 0) return;

  const surface = snapshot.contentsOf(object, () =>
    object.deleted
      ? readHeld(snapshot, holdingsOf(snapshot, object)[0], textureFormatFor(internalformat), width, height)
      : readRenderbuffer(borrowed, trackedFor(object).handle, internalformat, width, height),
  );
  const attachment = { object, target: GL.RENDERBUFFER, level: 0, layer: 0, views: 0 };
  const painted =
    surface && paint(out, surface, () => writeAttachment(out, attachmentPointOf(internalformat), attachment));
  if (surface?.lacksDepth)
    snapshot.note("The depth that the renderbuffer held before the capture is missing: WebGL 1 can't read it.", object);
  if (painted && samples > 0) snapshot.note(`The renderbuffer is multisampled: ${RESOLVED_SAMPLES}.`, object);
}
