import { argument, argumentsOf, objectArgument } from '../api/arguments.ts';
import * as GL from '../api/gl.ts';
import type { ImageFacts, ImageRef } from '../state/image-ref.ts';
import { factsAt, refOfAttachment } from '../state/image-ref.ts';
import type { ContextState } from '../state/model/context-state.ts';
import type { FramebufferObject } from '../state/model/objects.ts';
import { transferByteLength } from '../state/model/pixel-layout.ts';
import type { Aspect } from '../state/rules/paints.ts';
import { useBuffer, writeBytes } from './buffers.ts';
import type { CallInState, Descriptions, Effect } from './effect.ts';
import { CANVAS_TEXELS, DRAW_FRAMEBUFFER, ofContext, ofObject, READ_FRAMEBUFFER, texelsOf } from './resources.ts';

/** Reads a target's binding, and gives its framebuffer. */
function useFramebuffer(effect: Effect, state: ContextState, target: number): FramebufferObject {
  const isRead = target === GL.READ_FRAMEBUFFER;
  effect.read(isRead ? READ_FRAMEBUFFER : DRAW_FRAMEBUFFER);
  return (isRead ? state.readFramebuffer : state.drawFramebuffer).value;
}

/** The same for a call that goes on to its images, whose sizes and formats it then depends on. */
export function useImages(effect: Effect, state: ContextState, target: number): FramebufferObject {
  const framebuffer = useFramebuffer(effect, state, target);
  effect.read(ofObject('attachments', framebuffer));
  if (framebuffer === state.canvas) effect.read(ofContext('canvasShape'));
  for (const { value } of framebuffer.attachments.values()) effect.read(ofObject('storage', value?.object));
  return framebuffer;
}

/** The image of the read framebuffer that an aspect is taken from. */
export function sourceOf(
  { state, context }: Pick<CallInState, 'state' | 'context'>,
  aspect: Aspect,
): ImageRef | undefined {
  const from = state.readFramebuffer.value;
  const point = { color: from.readBuffer.value, depth: GL.DEPTH_ATTACHMENT, stencil: GL.STENCIL_ATTACHMENT }[aspect];
  if (from === state.canvas) return point === GL.NONE ? undefined : { context, object: 0, aspect };
  const attachment = from.attachments.get(point)?.value;
  return attachment ? refOfAttachment(context, attachment, aspect) : undefined;
}

/** For a call that takes pixels from the read framebuffer. */
export function readSource(effect: Effect, call: CallInState, aspects: Aspect[] = ['color']): void {
  useImages(effect, call.state, GL.READ_FRAMEBUFFER);
  for (const aspect of aspects) {
    const source = sourceOf(call, aspect);
    if (source) effect.read(texelsOf(source));
  }
}

/** Undefined when the read framebuffer has no such image. */
export function sourceSizeOf(call: CallInState, aspect: Aspect): ImageFacts | undefined {
  const source = sourceOf(call, aspect);
  const facts = source && factsAt(call.cursor, source);
  return facts?.aspects.includes(aspect) ? facts : undefined;
}

export const FRAMEBUFFER_EFFECTS = {
  bindFramebuffer(effect, call) {
    const target = argument(call, 'target');
    if (target !== GL.READ_FRAMEBUFFER) effect.replace(DRAW_FRAMEBUFFER);
    if (target !== GL.DRAW_FRAMEBUFFER) effect.replace(READ_FRAMEBUFFER);
  },
  attach(effect, call) {
    const framebuffer = useFramebuffer(effect, call.state, argument(call, 'target'));
    const attached = call.cursor.objects.get(objectArgument(call) ?? 0);
    // GL attaches only what has been bound before.
    effect.read(ofObject('firstBinding', attached), ofObject('storage', attached));
    effect.replace(ofObject('attachments', framebuffer, argument(call, 'attachment')));
  },
  drawBuffers: (effect, { state }) =>
    effect.replace(ofObject('attachments', useFramebuffer(effect, state, GL.DRAW_FRAMEBUFFER), 'drawBuffers')),
  readBuffer: (effect, { state }) =>
    effect.replace(ofObject('attachments', useFramebuffer(effect, state, GL.READ_FRAMEBUFFER), 'readBuffer')),
  invalidate(effect, call) {
    const framebuffer = useImages(effect, call.state, argument(call, 'target'));
    // A driver may keep the texels or lose them, so they are neither replaced nor left alone.
    if (framebuffer === call.state.canvas) for (const texels of CANVAS_TEXELS) effect.change(texels);
    for (const { value } of framebuffer.attachments.values()) effect.change(ofObject('texels', value?.object));
  },
  readPixels(effect, call) {
    const { width, height, format, type, pboOffset } = argumentsOf(call);
    readSource(effect.read(ofContext('pixelStore')), call);
    const buffer = useBuffer(effect, call.state, GL.PIXEL_PACK_BUFFER);
    if (pboOffset === undefined) return;
    writeBytes(
      effect,
      'change',
      buffer,
      pboOffset,
      transferByteLength(call.state, 'pack', width, height, 1, format, type),
    );
  },
  bindRenderbuffer: (effect) => effect.replace(ofContext('renderbufferBinding')),
  renderbufferStorage(effect, { state: { renderbuffer } }) {
    effect.read(ofContext('renderbufferBinding'));
    effect.replace(ofObject('storage', renderbuffer.value)).replace(ofObject('texels', renderbuffer.value));
  },
} satisfies Descriptions;
