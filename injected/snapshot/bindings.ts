import * as GL from '../../core/api/gl.ts';
import { BUFFER_TARGETS, TEXTURE_TARGETS } from '../../core/state/model/context-state.ts';
import type { FeedbackObject } from '../../core/state/model/objects.ts';
import { isRecordingFeedback } from '../../core/state/rules/feedback.ts';
import { writeRanges } from './buffers.ts';
import { type ContextSnapshot, idOf } from './context-snapshot.ts';

export const hasVertexArrays = ({ state }: ContextSnapshot): boolean =>
  state.webgl2 || state.has('OES_vertex_array_object');

/** Deletes what the page has deleted. With spare containers bound, the page's own keep what they hold. */
export function writeDeletions(snapshot: ContextSnapshot): void {
  const { out, state } = snapshot;
  const deleted = [...snapshot.objects].filter((object) => object.deleted && object.kind !== 'program');
  const hasBuffers = deleted.some(({ kind }) => kind === 'buffer');
  const vertexArray = hasBuffers && hasVertexArrays(snapshot) ? out.create('vertexArray') : 0;
  const feedback = hasBuffers && state.webgl2 ? out.create('transformFeedback') : 0;
  if (vertexArray) out.call('bindVertexArray', vertexArray);
  if (feedback) out.call('bindTransformFeedback', GL.TRANSFORM_FEEDBACK, feedback);
  for (const { kind, id } of deleted) out.delete(kind, id);
  if (vertexArray) out.delete('vertexArray', vertexArray);
  if (feedback) out.delete('transformFeedback', feedback);
}

function writeConstants({ out, state, borrowed }: ContextSnapshot): void {
  state.constants.forEach((_, index) => {
    const values: Float32Array | Int32Array | Uint32Array = borrowed.gl.getVertexAttrib(
      index,
      GL.CURRENT_VERTEX_ATTRIB,
    );
    const type = values[Symbol.toStringTag];
    if (type === 'Float32Array' && values.join() === '0,0,0,1') return;
    out.call(`vertexAttrib${type === 'Float32Array' ? '4f' : type === 'Int32Array' ? 'I4i' : 'I4ui'}v`, index, values);
  });
}

function writeUnits({ out, state }: ContextSnapshot): void {
  state.units.forEach(({ textures, sampler }, unit) => {
    if (sampler.value) out.call('bindSampler', unit, sampler.value.id);
    // The sections before this one have used unit 0.
    if (unit > 0 && textures.every(({ value }) => !value)) return;
    out.call('activeTexture', GL.TEXTURE0 + unit);
    textures.forEach(({ value }, n) => {
      if (value || unit === 0) out.call('bindTexture', TEXTURE_TARGETS[n], idOf(value));
    });
  });
  out.call('activeTexture', GL.TEXTURE0 + state.activeUnit.value);
}

/** Starts the transform feedbacks that are under way, the bound one last, and leaves the page's program in use. */
function writeFeedbacksAndProgram(snapshot: ContextSnapshot): void {
  const { out, state } = snapshot;
  const bound = state.feedback.value;
  const others = [state.defaultFeedback, ...snapshot.objects].filter(
    (object): object is FeedbackObject => object.kind === 'transformFeedback' && object !== bound,
  );
  for (const feedback of state.webgl2 ? [...others, bound] : []) {
    const active = feedback.active.value;
    if (active || feedback === bound) out.call('bindTransformFeedback', GL.TRANSFORM_FEEDBACK, feedback.id);
    if (!active) continue;
    out.call('useProgram', active.program.id);
    out.call('beginTransformFeedback', active.mode);
    if (feedback.paused.value) out.call('pauseTransformFeedback');
    snapshot.note(
      'A transform feedback was under way before the capture. GL does not tell how far it had got, so the replay writes from the start of its buffers.',
      feedback.id ? feedback : undefined,
    );
  }
  const program = state.program.value;
  if (!snapshot.brokenProgram && !isRecordingFeedback(state)) out.call('useProgram', idOf(program));
  if (program?.deleted) out.delete('program', program.id);
}

/** Writes everything that is bound, in use or under way. */
export function writeBindings(snapshot: ContextSnapshot): void {
  const { out, state } = snapshot;
  writeConstants(snapshot);
  writeUnits(snapshot);
  writeFeedbacksAndProgram(snapshot);
  writeRanges(snapshot, GL.UNIFORM_BUFFER, state.uniformBuffers);
  for (const [n, { value }] of state.buffers.entries()) out.call('bindBuffer', BUFFER_TARGETS[n], idOf(value));
  if (hasVertexArrays(snapshot)) out.call('bindVertexArray', state.vertexArray.value.id);
  out.call('bindRenderbuffer', GL.RENDERBUFFER, idOf(state.renderbuffer.value));
  out.call('bindFramebuffer', GL.FRAMEBUFFER, state.drawFramebuffer.value.id);
  if (state.webgl2) out.call('bindFramebuffer', GL.READ_FRAMEBUFFER, state.readFramebuffer.value.id);
  for (const [target, { value }] of state.queries) if (value) out.call('beginQuery', target, value.id);
}
