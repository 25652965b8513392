import { objectArgument } from '../api/arguments.ts';
import { BUFFER_TARGETS, type ContextState, TEXTURE_TARGETS } from '../state/model/context-state.ts';
import type { GlObject } from '../state/model/objects.ts';
import type { Describe } from './effect.ts';
import {
  DRAW_FRAMEBUFFER,
  ofContext,
  ofLocation,
  ofObject,
  READ_FRAMEBUFFER,
  type Resource,
  textureBinding,
} from './resources.ts';

/** Each place of the context and of its bound containers that holds an object, and the binding that leads there. */
function* placesOf(state: ContextState, object: GlObject): Generator<[place: Resource | undefined, by?: Resource]> {
  const [vertexArray, byVertexArray] = [state.vertexArray.value, ofContext('vertexArrayBinding')];
  if (vertexArray === object) yield [byVertexArray];
  if (vertexArray.elementBuffer.value === object) yield [ofObject('elementBuffer', vertexArray), byVertexArray];
  for (const [location, { pointer }] of vertexArray.attributes.entries())
    if (pointer.buffer === object) yield [ofLocation('pointer', vertexArray, location), byVertexArray];
  for (const [n, { value }] of state.buffers.entries())
    if (value === object) yield [ofContext('bufferBinding', BUFFER_TARGETS[n])];
  for (const [n, { buffer }] of state.uniformBuffers.entries())
    if (buffer === object) yield [ofContext('uniformBufferBinding', n)];
  const feedback = state.feedback.value;
  if (feedback === object || feedback.buffers.some(({ buffer }) => buffer === object)) yield [ofContext('feedback')];
  for (const [unit, { textures, sampler }] of state.units.entries()) {
    if (sampler.value === object) yield [ofContext('samplerBinding', unit)];
    for (const [n, { value }] of textures.entries())
      if (value === object) yield [textureBinding(unit, TEXTURE_TARGETS[n])];
  }
  if (state.renderbuffer.value === object) yield [ofContext('renderbufferBinding')];
  for (const [binding, { value: framebuffer }] of [
    [DRAW_FRAMEBUFFER, state.drawFramebuffer],
    [READ_FRAMEBUFFER, state.readFramebuffer],
  ] as const) {
    if (framebuffer === object) yield [binding];
    if ([...framebuffer.attachments.values()].some(({ value }) => value?.object === object))
      yield [ofObject('attachments', framebuffer), binding];
  }
  if (object.kind === 'query') yield [ofContext('queries')];
}

/** Deleting an object unbinds it, but only where it is bound, so each such place is changed and not replaced. */
export const describeDeletion: Describe = (effect, call) => {
  const object = call.cursor.objects.get(objectArgument(call) ?? 0);
  if (!object) return;
  effect.replace(ofObject('deletion', object));
  for (const [place, by] of placesOf(call.state, object)) effect.read(by).change(place);
};
