import * as GL from '../../core/api/gl.ts';
import { availableSettings, initialValues, SETTINGS, settingCall } from '../../core/api/settings.ts';
import { BUFFER_TARGETS, TEXTURE_TARGETS } from '../../core/state/model/context-state.ts';
import type { ReplayContext } from '../portability/replay-context.ts';
import { resizeDrawingBuffer } from './drawing-buffer.ts';
import type { Executor } from './executor.ts';

const each = (count: number, act: (index: number) => void): void => {
  for (let index = 0; index < count; index++) act(index);
};

function endQueries(context: ReplayContext): void {
  const timed = context.has('EXT_disjoint_timer_query') || context.has('EXT_disjoint_timer_query_webgl2');
  const counted = [GL.ANY_SAMPLES_PASSED, GL.ANY_SAMPLES_PASSED_CONSERVATIVE, GL.TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN];
  for (const target of [...(context.webgl2 ? counted : []), ...(timed ? [GL.TIME_ELAPSED_EXT] : [])]) {
    if (context.call('getQuery', target, GL.CURRENT_QUERY)) context.call('endQuery', target);
  }
}

/** Visits every transform feedback object, since a paused one need not be bound. */
export function endFeedbacks({ context: { gl, limits }, objects }: Executor): void {
  const feedbacks = [...objects.values()].flatMap(({ kind, handle }) =>
    kind === 'transformFeedback' ? [handle as WebGLTransformFeedback] : [],
  );
  const end = (): void => {
    if (gl.getParameter(GL.TRANSFORM_FEEDBACK_ACTIVE)) gl.endTransformFeedback();
  };
  end();
  for (const feedback of [...feedbacks.filter((made) => gl.isTransformFeedback(made)), null]) {
    gl.bindTransformFeedback(GL.TRANSFORM_FEEDBACK, feedback);
    end();
  }
  each(limits.feedbackBindings, (index) => gl.bindBufferBase(GL.TRANSFORM_FEEDBACK_BUFFER, index, null));
}

/** Puts all that is not within an object back as it is in a new context, but for the viewport and the scissor box. */
function resetState(executor: Executor): void {
  const { context } = executor;
  const { gl, webgl2, limits } = context;
  endQueries(context);
  if (webgl2) endFeedbacks(executor);
  gl.useProgram(null);

  context.call('bindVertexArray', null);
  each(limits.uniformBufferBindings, (index) => gl.bindBufferBase(GL.UNIFORM_BUFFER, index, null));
  for (const target of [GL.ELEMENT_ARRAY_BUFFER, ...BUFFER_TARGETS.slice(0, webgl2 ? undefined : 1)])
    gl.bindBuffer(target, null);
  each(limits.vertexAttributes, (index) => {
    gl.disableVertexAttribArray(index);
    gl.vertexAttribPointer(index, 4, GL.FLOAT, false, 0, 0);
    gl.vertexAttrib4f(index, 0, 0, 0, 1);
    context.call('vertexAttribDivisor', index, 0);
  });

  each(limits.textureUnits, (unit) => {
    gl.activeTexture(GL.TEXTURE0 + unit);
    for (const target of TEXTURE_TARGETS.slice(0, webgl2 ? undefined : 2)) gl.bindTexture(target, null);
    if (webgl2) gl.bindSampler(unit, null);
  });
  gl.activeTexture(GL.TEXTURE0);

  gl.bindRenderbuffer(GL.RENDERBUFFER, null);
  gl.bindFramebuffer(GL.FRAMEBUFFER, null);
  context.call('drawBuffers', [GL.BACK]);
  context.call('readBuffer', GL.BACK);
  for (const group of availableSettings(SETTINGS, (feature) => context.has(feature))) {
    context.run(settingCall(group, initialValues(group)));
  }
}

/** Resets the state, empties the canvas, and deletes the objects that are not to be kept. */
export function resetContext(executor: Executor, size: [number, number], keeps: (id: number) => boolean): void {
  const { context, objects } = executor;
  resetState(executor);
  for (const [id, { kind, handle }] of objects) {
    if (keeps(id)) continue;
    if (kind !== 'uniformLocation') context.call(`delete${kind[0].toUpperCase()}${kind.slice(1)}`, handle);
    executor.memory.free(handle);
    objects.delete(id);
  }
  resizeDrawingBuffer(context, ...size);
  context.gl.viewport(0, 0, ...size);
  context.gl.scissor(0, 0, ...size);
}
