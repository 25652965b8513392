import * as GL from '../../api/gl.ts';
import type { ContextState } from '../model/context-state.ts';
import type { FeedbackObject } from '../model/objects.ts';
import { put } from '../model/slot.ts';
import { hold } from './buffers.ts';

export const isRecordingFeedback = ({ feedback }: ContextState): boolean =>
  feedback.value.active.value !== null && !feedback.value.paused.value;

export function bindTransformFeedback(s: ContextState, target: number, feedback: FeedbackObject | null): void {
  if (target !== GL.TRANSFORM_FEEDBACK || !s.canUse(feedback) || isRecordingFeedback(s)) return;
  if (feedback) feedback.everBound = true;
  put(s, s.feedback, feedback ?? s.defaultFeedback);
}

export function deleteTransformFeedback(s: ContextState, feedback: FeedbackObject | null): void {
  if (feedback?.active.value || !s.markDeleted(feedback)) return;
  if (s.feedback.value === feedback) put(s, s.feedback, s.defaultFeedback);
  for (const range of feedback.buffers) range.buffer = hold(range.buffer, null);
}

export function beginTransformFeedback(s: ContextState, mode: number): void {
  const feedback = s.feedback.value;
  const program = s.program.value;
  const varyings = program?.link?.report?.linked === false ? null : program?.link?.varyings;
  if (feedback.active.value || !program || !varyings?.names.length) return;
  if (mode !== GL.POINTS && mode !== GL.LINES && mode !== GL.TRIANGLES) return;
  const needed = varyings.bufferMode === GL.SEPARATE_ATTRIBS ? varyings.names.length : 1;
  const bound = feedback.buffers.flatMap(({ buffer }) => buffer ?? []);
  if (feedback.buffers.slice(0, needed).some(({ buffer }) => !buffer) || new Set(bound).size < bound.length) return;
  put(s, feedback.active, { mode, program });
  s.touch(feedback);
}

export function endTransformFeedback(s: ContextState): void {
  const feedback = s.feedback.value;
  if (!feedback.active.value) return;
  put(s, feedback.active, null);
  put(s, feedback.paused, false);
  s.touch(feedback);
}

export function pauseTransformFeedback(s: ContextState): void {
  if (!isRecordingFeedback(s)) return;
  put(s, s.feedback.value.paused, true);
  s.touch(s.feedback.value);
}

export function resumeTransformFeedback(s: ContextState): void {
  const feedback = s.feedback.value;
  if (!feedback.paused.value || feedback.active.value?.program !== s.program.value) return;
  put(s, feedback.paused, false);
  s.touch(feedback);
}

/** For draws, which fill the buffers of a running transform feedback. */
export function writeFeedbackBuffers(s: ContextState): void {
  if (!isRecordingFeedback(s)) return;
  for (const { buffer } of s.feedback.value.buffers) if (buffer) s.touch(buffer);
}
