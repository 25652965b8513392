import { sampledTextures } from '../../analysis/images/draw-images.ts';
import { paints } from '../../core/api/functions.ts';
import type { Capture } from '../../core/format/capture.ts';
import type { ContextState } from '../../core/state/model/context-state.ts';
import type { GlObject } from '../../core/state/model/objects.ts';
import { StateCursor } from '../../core/state/state-cursor.ts';

type Held = (GlObject | null | undefined)[];

const withAttachments = ({ value }: ContextState['drawFramebuffer']): Held => [
  value,
  ...[...value.attachments.values()].map((attachment) => attachment.value?.object),
];

function readByDraw(state: ContextState, isIndexed: boolean): Held {
  const [program, vertexArray] = [state.program.value, state.vertexArray.value];
  const link = program?.link;
  return [
    program,
    vertexArray,
    isIndexed ? vertexArray.elementBuffer.value : null,
    ...vertexArray.attributes.map(({ enabled, pointer }) => (enabled.value ? pointer.buffer : null)),
    ...(link?.shaders.map(({ shader }) => shader) ?? []),
    ...(link?.report?.blocks.map((_, n) => state.uniformBuffers[link.blockBindings[n]?.value ?? 0]?.buffer) ?? []),
    ...sampledTextures(state).flatMap(({ texture, unit }) => [texture, state.units[unit]?.sampler.value]),
  ];
}

/** Whether a call names an object, changes it, or draws with it or to it. Ask about the calls in order. */
export function objectMatcher(capture: Capture, id: number): (call: number) => boolean {
  let writtenAt: number | undefined;
  const cursor = new StateCursor(capture, (object, call) => {
    if (object.id === id) writtenAt = call;
  });
  return (call) => {
    const { fn, args, result, context } = capture.call(call);
    const state = cursor.seek(call).contexts[context];
    if (writtenAt === call || (fn.result?.kind === 'object' && result === id)) return true;
    if (fn.params.some(({ kind }, n) => kind === 'object' && args[n] === id)) return true;
    if (!state) return false;
    const used = [
      ...(fn.category === 'uniform' ? [state.program.value] : []),
      ...(paints(fn) ? withAttachments(state.drawFramebuffer) : []),
      ...(/^(blitFramebuffer|readPixels|copyTex)/.test(fn.name) ? withAttachments(state.readFramebuffer) : []),
      ...(fn.category === 'draw' ? readByDraw(state, fn.name.includes('Elements')) : []),
    ];
    return used.some((object) => object?.id === id);
  };
}
