import type { ContextState } from './context-state.ts';
import type { GlObject } from './objects.ts';

/** The objects that a container or a program keeps alive. */
export function heldBy(object: GlObject): GlObject[] {
  switch (object.kind) {
    case 'vertexArray':
      return [object.elementBuffer.value, ...object.attributes.map(({ pointer }) => pointer.buffer)].flatMap(
        (held) => held ?? [],
      );
    case 'transformFeedback':
      return object.buffers.flatMap(({ buffer }) => buffer ?? []);
    case 'framebuffer':
      return [...object.attachments.values()].flatMap(({ value }) => value?.object ?? []);
    case 'program':
      return object.shaders;
    default:
      return [];
  }
}

/** Those of a context's objects that exist in GL: the undeleted ones, and deleted ones that are still held. */
export function livingObjects(state: ContextState, objects: Iterable<GlObject>): GlObject[] {
  const living = new Set(
    [...objects].filter(({ owner, deleted, kind }) => owner === state && !deleted && kind !== 'uniformLocation'),
  );
  if (state.program.value) living.add(state.program.value);
  for (const holder of [state.defaultVertexArray, state.defaultFeedback, ...living]) {
    for (const held of heldBy(holder)) living.add(held);
  }
  return [...living].sort((a, b) => a.id - b.id);
}
