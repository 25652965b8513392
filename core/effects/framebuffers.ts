import { argument, argumentsOf, objectArgument } from '../api/arguments.ts';
import * as GL from '../api/gl.ts';
import type { ImageFacts } from '../state/image-ref.ts';
import { factsAt, refOfAttachment } from '../state/image-ref.ts';
import type { ContextState } from '../state/model/context-state.ts';
import type { FramebufferObject } from '../state/model/objects.ts';
import { transferByteLength } from '../state/model/pixel-layout.ts';
import type { Aspect } from '../state/rules/paints.ts';
import { useBuffer, writeBytes } from './buffers.ts';
import type { CallInState, Descriptions, Effect } from './effect.ts';
import { CANVAS_TEXELS, DRAW_FRAMEBUFFER, ofContext, ofObject, READ_FRAMEBUFFER } from './resources.ts';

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

/** For a call that takes pixels from the read framebuffer. */
export function readSource(effect: Effect, state: ContextState, isColorAlone = true): void {
  const from = useImages(effect, state, GL.READ_FRAMEBUFFER);
  if (from === state.canvas) effect.read(...CANVAS_TEXELS.slice(0, isColorAlone ? 1 : undefined));
  for (const { value } of from.attachments.values()) effect.read(ofObject('texels', value?.object));
}

/** The size of the read framebuffer's image. Undefined when it has none. */
export function sourceSizeOf({ state, cursor, context }: CallInState, aspect: Aspect): ImageFacts | undefined {
  const from = state.readFramebuffer.value;
  if (from === state.canvas) {
    const facts = factsAt(cursor, { context, object: 0 });
    return facts?.aspects.includes(aspect) && (aspect !== 'color' || from.readBuffer.value !== GL.NONE)
      ? facts
      : undefined;
  }
  const point = { color: from.readBuffer.value, depth: GL.DEPTH_ATTACHMENT, stencil: GL.STENCIL_ATTACHMENT }[aspect];
  const source = from.attachments.get(point)?.value;
  return source ? factsAt(cursor, refOfAttachment(context, source, aspect)) : undefined;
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
    readSource(effect.read(ofContext('pixelStore')), call.state);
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
