import { argument, argumentsOf } from '../api/arguments.ts';
import * as GL from '../api/gl.ts';
import type { Data } from '../format/records.ts';
import { BUFFER_TARGETS, type ContextState } from '../state/model/context-state.ts';
import type { BufferObject } from '../state/model/objects.ts';
import { boundBuffer } from '../state/rules/buffers.ts';
import type { CallInState, Descriptions, Effect } from './effect.ts';
import { ofContext, ofLocation, ofObject, type Resource } from './resources.ts';

/** WebGL refuses any use of a buffer that is bound both for transform feedback and elsewhere. */
export function readOtherBindings(effect: Effect, { uniformBuffers, vertexArray }: ContextState): void {
  effect.read(ofContext('vertexArrayBinding'));
  for (const target of BUFFER_TARGETS) effect.read(ofContext('bufferBinding', target));
  for (const index of uniformBuffers.keys()) effect.read(ofContext('uniformBufferBinding', index));
  for (const location of vertexArray.value.attributes.keys())
    effect.read(ofLocation('pointer', vertexArray.value, location));
}

/** The element buffer's binding lies in the vertex array, so finding it reads which of those is bound. */
function bindingOf(effect: Effect, state: ContextState, target: number): Resource | undefined {
  if (target !== GL.ELEMENT_ARRAY_BUFFER) return ofContext('bufferBinding', target);
  effect.read(ofContext('vertexArrayBinding'));
  return ofObject('elementBuffer', state.vertexArray.value);
}

/** Reads a target's binding, and gives its buffer. */
export function useBuffer(effect: Effect, state: ContextState, target: number): BufferObject | null {
  const buffer = boundBuffer(state, target);
  effect.read(bindingOf(effect, state, target));
  if (buffer && state.feedback.value.buffers.some((range) => range.buffer === buffer)) readOtherBindings(effect, state);
  return buffer;
}

/** `how` is `change` for a call that may leave some of the range as it was. */
export function writeBytes(
  effect: Effect,
  how: 'replace' | 'change',
  buffer: BufferObject | null,
  offset: number,
  length: number,
): void {
  effect
    .read(ofObject('bufferSize', buffer))
    [how](ofObject('bytes', buffer, `${offset} ${length}`), { offset, length });
}

function setInVertexArray(kind: Parameters<typeof ofLocation>[0], effect: Effect, call: CallInState): Effect {
  const resource = ofLocation(kind, call.state.vertexArray.value, argument(call, 'index'));
  return effect.read(ofContext('vertexArrayBinding')).replace(resource);
}

export const BUFFER_EFFECTS = {
  bindBuffer(effect, call) {
    const [target, index] = [argument(call, 'target'), argument<number | undefined>(call, 'index')];
    const buffer = call.cursor.objects.get(argument(call, 'buffer'));
    effect.replace(bindingOf(effect, call.state, target));
    // These take indices and other data alike, so the first binding must not become one of them.
    if (target === GL.COPY_READ_BUFFER || target === GL.COPY_WRITE_BUFFER)
      effect.read(ofObject('firstBinding', buffer));
    if (target === GL.TRANSFORM_FEEDBACK_BUFFER)
      effect.read(ofObject('bufferSize', buffer)).change(ofContext('feedback'));
    else if (index !== undefined) effect.replace(ofContext('uniformBufferBinding', index));
  },
  bufferData(effect, call) {
    const buffer = useBuffer(effect, call.state, argument(call, 'target'));
    effect.replace(ofObject('bytes', buffer)).replace(ofObject('bufferSize', buffer));
  },
  bufferSubData(effect, call) {
    const buffer = useBuffer(effect, call.state, argument(call, 'target'));
    const length = argument<Data | null>(call, 'srcData')?.byteLength ?? 0;
    writeBytes(effect, 'replace', buffer, argument(call, 'dstByteOffset'), length);
  },
  copyBufferSubData(effect, call) {
    const { readTarget, writeTarget, writeOffset, size } = argumentsOf(call);
    effect.read(ofObject('bytes', useBuffer(effect, call.state, readTarget)));
    writeBytes(effect, 'replace', useBuffer(effect, call.state, writeTarget), writeOffset, size);
  },
  getBufferSubData: (effect, call) =>
    effect.read(ofObject('bytes', useBuffer(effect, call.state, argument(call, 'target')))),
  bindVertexArray: (effect) => effect.replace(ofContext('vertexArrayBinding')),
  arraySwitch: (effect, call) => setInVertexArray('arraySwitch', effect, call),
  vertexAttribDivisor: (effect, call) => setInVertexArray('divisor', effect, call),
  pointer: (effect, call) =>
    setInVertexArray('pointer', effect, call).read(ofContext('bufferBinding', GL.ARRAY_BUFFER)),
  constant: (effect, call) => effect.replace(ofContext('constant', argument(call, 'index'))),
  feedback(effect, { fn, state }) {
    effect.read(ofContext('programBinding')).change(ofContext('feedback'));
    if (fn.coreName === 'beginTransformFeedback') effect.replace(ofObject('feedbackProgress', state.feedback.value));
  },
} satisfies Descriptions;
