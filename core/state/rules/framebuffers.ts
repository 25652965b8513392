import * as GL from '../../api/gl.ts';
import { hasDepth, SIZED_FORMATS } from '../../api/texture-formats.ts';
import type { ContextState, Features } from '../model/context-state.ts';
import type { Attachment, FramebufferObject, RenderbufferObject, TextureObject } from '../model/objects.ts';
import { put, slot } from '../model/slot.ts';

function framebufferAt(s: ContextState, target: number): FramebufferObject | undefined {
  if (target === GL.FRAMEBUFFER || (s.webgl2 && target === GL.DRAW_FRAMEBUFFER)) return s.drawFramebuffer.value;
  return s.webgl2 && target === GL.READ_FRAMEBUFFER ? s.readFramebuffer.value : undefined;
}

export function bindFramebuffer(s: ContextState, target: number, framebuffer: FramebufferObject | null): void {
  if (!framebufferAt(s, target) || !s.canUse(framebuffer)) return;
  if (framebuffer) framebuffer.everBound = true;
  if (target !== GL.READ_FRAMEBUFFER) put(s, s.drawFramebuffer, framebuffer ?? s.canvas);
  if (target !== GL.DRAW_FRAMEBUFFER) put(s, s.readFramebuffer, framebuffer ?? s.canvas);
}

export function deleteFramebuffer(s: ContextState, framebuffer: FramebufferObject | null): void {
  if (!s.markDeleted(framebuffer)) return;
  for (const binding of [s.drawFramebuffer, s.readFramebuffer])
    if (binding.value === framebuffer) put(s, binding, s.canvas);
  framebuffer.attachments.clear();
}

const colorAttachmentsOf = (s: ContextState): number =>
  s.webgl2 || s.has('WEBGL_draw_buffers') ? s.limits.colorAttachments : 1;
const isColorPoint = (s: ContextState, point: number): boolean =>
  point >= GL.COLOR_ATTACHMENT0 && point < GL.COLOR_ATTACHMENT0 + colorAttachmentsOf(s);

export function attach(s: ContextState, target: number, point: number, attachment: Attachment | null): void {
  const framebuffer = framebufferAt(s, target);
  const both = point === GL.DEPTH_STENCIL_ATTACHMENT;
  if (!framebuffer || framebuffer === s.canvas || !s.canUse(attachment?.object ?? null)) return;
  if (!both && point !== GL.DEPTH_ATTACHMENT && point !== GL.STENCIL_ATTACHMENT && !isColorPoint(s, point)) return;
  for (const each of both && s.webgl2 ? [GL.DEPTH_ATTACHMENT, GL.STENCIL_ATTACHMENT] : [point]) {
    framebuffer.attachments.set(each, slot(attachment, s.now));
  }
  s.touch(framebuffer);
}

export function framebufferRenderbuffer(
  s: ContextState,
  target: number,
  point: number,
  renderbufferTarget: number,
  object: RenderbufferObject | null,
): void {
  if (renderbufferTarget !== GL.RENDERBUFFER || object?.everBound === false) return;
  attach(s, target, point, object && { object, target: GL.RENDERBUFFER, level: 0, layer: 0, views: 0 });
}

/** Deleting detaches an object from the bound framebuffers alone. */
export function detachEverywhere(s: ContextState, object: TextureObject | RenderbufferObject): void {
  for (const framebuffer of [s.drawFramebuffer.value, s.readFramebuffer.value]) {
    for (const attachment of framebuffer.attachments.values()) {
      if (attachment.value?.object !== object) continue;
      put(s, attachment, null);
      s.touch(framebuffer);
    }
  }
}

export function drawBuffers(s: ContextState, buffers: number[]): void {
  const framebuffer = s.drawFramebuffer.value;
  const valid =
    framebuffer === s.canvas
      ? buffers.length === 1 && (buffers[0] === GL.BACK || buffers[0] === GL.NONE)
      : buffers.length <= s.limits.drawBuffers &&
        buffers.every((buffer, n) => buffer === GL.NONE || buffer === GL.COLOR_ATTACHMENT0 + n);
  if (!valid) return;
  put(s, framebuffer.drawBuffers, buffers);
  s.touch(framebuffer);
}

export function readBuffer(s: ContextState, source: number): void {
  const framebuffer = s.readFramebuffer.value;
  if (source !== GL.NONE && !(framebuffer === s.canvas ? source === GL.BACK : isColorPoint(s, source))) return;
  put(s, framebuffer.readBuffer, source);
  s.touch(framebuffer);
}

export function invalidateAttachments(s: ContextState, target: number): void {
  for (const { value } of framebufferAt(s, target)?.attachments.values() ?? []) if (value) s.touch(value.object);
}

export function bindRenderbuffer(s: ContextState, target: number, renderbuffer: RenderbufferObject | null): void {
  if (target !== GL.RENDERBUFFER || !s.canUse(renderbuffer)) return;
  if (renderbuffer) renderbuffer.everBound = true;
  put(s, s.renderbuffer, renderbuffer);
}

export function deleteRenderbuffer(s: ContextState, renderbuffer: RenderbufferObject | null): void {
  if (!s.markDeleted(renderbuffer)) return;
  if (s.renderbuffer.value === renderbuffer) put(s, s.renderbuffer, null);
  detachEverywhere(s, renderbuffer);
}

const WEBGL1_FORMATS: Record<number, string | undefined> = {
  [GL.RGBA4]: 'webgl',
  [GL.RGB565]: 'webgl',
  [GL.RGB5_A1]: 'webgl',
  [GL.DEPTH_COMPONENT16]: 'webgl',
  [GL.SRGB8_ALPHA8]: 'EXT_sRGB',
  [GL.RGBA32F]: 'OES_texture_float',
  [GL.RGBA16F]: 'OES_texture_half_float',
  [GL.RGB16F]: 'OES_texture_half_float',
};

export function isRenderable(s: Features, internalformat: number): boolean {
  if (internalformat === GL.STENCIL_INDEX8 || internalformat === GL.DEPTH_STENCIL) return true;
  if (!s.webgl2) return s.has(WEBGL1_FORMATS[internalformat] ?? '');
  const format = SIZED_FORMATS[internalformat];
  if (!format || (format.needs && !s.has(format.needs))) return false;
  if (internalformat === GL.R11F_G11F_B10F) return s.has('EXT_color_buffer_float');
  if (internalformat === GL.RGB9_E5) return s.has('WEBGL_render_shared_exponent');
  if (format.format === GL.RGB || format.format === GL.RGB_INTEGER)
    return internalformat === GL.RGB8 || internalformat === GL.RGB565;
  if (format.sampled !== 'float' || hasDepth(format)) return true;
  const [type] = format.types;
  if (type === GL.BYTE || type === GL.SHORT) return s.has('EXT_render_snorm');
  if (type === GL.HALF_FLOAT && s.has('EXT_color_buffer_half_float')) return true;
  return (type !== GL.HALF_FLOAT && type !== GL.FLOAT) || s.has('EXT_color_buffer_float');
}

export function renderbufferStorageMultisample(
  s: ContextState,
  target: number,
  samples: number,
  internalformat: number,
  width: number,
  height: number,
): void {
  const renderbuffer = s.renderbuffer.value;
  const integer = (SIZED_FORMATS[internalformat]?.sampled ?? 'float') !== 'float';
  if (target !== GL.RENDERBUFFER || !renderbuffer || !isRenderable(s, internalformat)) return;
  if (Math.min(samples, width, height) < 0 || Math.max(width, height) > s.limits.renderbufferSize) return;
  if (samples > (integer || internalformat === GL.DEPTH_STENCIL ? 0 : s.limits.samples)) return;
  put(s, renderbuffer.storage, { internalformat, width, height, samples });
  s.touch(renderbuffer);
}

export function renderbufferStorage(
  s: ContextState,
  target: number,
  internalformat: number,
  width: number,
  height: number,
): void {
  renderbufferStorageMultisample(s, target, 0, internalformat, width, height);
}
