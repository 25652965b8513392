import { drawsIndices } from '../api/functions.ts';
import * as GL from '../api/gl.ts';
import { type DrawTarget, drawTargetsOf } from '../state/image-ref.ts';
import type { ContextState } from '../state/model/context-state.ts';
import { isRecordingFeedback } from '../state/rules/feedback.ts';
import { canPaint, isTested, names } from '../state/rules/paints.ts';
import { readOtherBindings, writeBytes } from './buffers.ts';
import { fills } from './coverage.ts';
import { type DrawInputs, drawInputs, type SamplerInput } from './draw-inputs.ts';
import type { CallInState, Describe, Effect } from './effect.ts';
import { readSource, useImages } from './framebuffers.ts';
import { ASPECTS, ofContext, ofLocation, ofObject, texelsOf, textureBinding } from './resources.ts';

type Inputs = Omit<DrawInputs, 'samplers'> & {
  samplers: Pick<SamplerInput, 'unit' | 'target' | 'texture' | 'sampler'>[];
};

/** The snapshot's own programs have no report. They read the first attribute and the first unit. */
function guessedInputs({ units: [unit] }: ContextState): Inputs {
  const samplers = unit
    ? [{ unit: 0, target: GL.TEXTURE_2D, texture: unit.textures[0].value, sampler: unit.sampler.value }]
    : [];
  return { locations: [0], samplers, blocks: [] };
}

function readInputs(effect: Effect, { fn, state }: CallInState): void {
  const [program, vertexArray] = [state.program.value, state.vertexArray.value];
  effect.isExact = program?.link?.report !== undefined;
  const { locations, samplers, blocks }: Inputs = effect.isExact ? drawInputs(state) : guessedInputs(state);
  effect.read(ofContext('programBinding'), ofContext('vertexArrayBinding'), ofContext('feedback'));
  effect.read(ofObject('link', program), ofObject('uniforms', program), ofObject('blockBindings', program));
  for (const [location, { enabled, pointer }] of vertexArray.attributes.entries()) {
    // GL refuses the draw if an enabled array has no buffer, though the program does not read it.
    if (enabled.value) effect.read(ofLocation('pointer', vertexArray, location));
    if (!locations.includes(location)) continue;
    effect.read(ofLocation('arraySwitch', vertexArray, location), ofLocation('divisor', vertexArray, location));
    effect.read(enabled.value ? ofObject('bytes', pointer.buffer) : ofContext('constant', location));
  }
  if (drawsIndices(fn))
    effect.read(ofObject('elementBuffer', vertexArray), ofObject('bytes', vertexArray.elementBuffer.value));
  for (const { binding, range } of blocks)
    effect.read(ofContext('uniformBufferBinding', binding.value), ofObject('bytes', range.buffer));
  for (const { unit, target, texture, sampler } of samplers) {
    effect.read(textureBinding(unit, target), ofContext('samplerBinding', unit), ofObject('parameters', sampler));
    effect.read(ofObject('storage', texture), ofObject('texels', texture), ofObject('parameters', texture));
  }
}

function writeFeedback(effect: Effect, state: ContextState): void {
  const feedback = state.feedback.value;
  const progress = ofObject('feedbackProgress', feedback);
  readOtherBindings(effect.read(progress).change(progress), state);
  // How far a draw writes depends on the draws before it, so the range is all that is bound.
  for (const { buffer, offset, size } of feedback.buffers)
    if (buffer)
      writeBytes(effect, 'change', buffer, offset, Math.max(0, Math.min(size || Infinity, buffer.byteLength - offset)));
}

function writeTarget(effect: Effect, call: CallInState, target: DrawTarget, isMultiview: boolean): void {
  const { state, fn } = call;
  const { aspect = 'color', object } = target.image;
  // A multiview paint goes to more layers than its target names.
  const texels = isMultiview ? ofObject('texels', { id: object }) : texelsOf(target.image);
  const isDraw = fn.category === 'draw';
  if (isDraw && aspect !== 'color' && isTested(state, aspect)) effect.read(texels);
  if (!canPaint(state, call, aspect, target.drawBuffer)) return;
  if (!isDraw && !isMultiview && fills(call, target)) effect.replace(texels);
  else effect.change(texels);
}

/** For a draw, a clear or a blit. */
export const describePaint: Describe = (effect, call) => {
  const { fn, state, context, cursor } = call;
  const framebuffer = useImages(effect.read(ofContext('setting')), state, GL.DRAW_FRAMEBUFFER);
  if (fn.category === 'draw') readInputs(effect, call);
  if (fn.category === 'draw' && isRecordingFeedback(state)) writeFeedback(effect, state);
  if (fn.category === 'copy')
    readSource(
      effect,
      call,
      ASPECTS.filter((aspect) => names(call, aspect)),
    );
  else if (state.setting(GL.RASTERIZER_DISCARD)) return;
  const { attributes } = cursor.capture.manifest.contexts[context];
  const isMultiview = [...framebuffer.attachments.values()].some(({ value }) => value?.views);
  for (const target of drawTargetsOf(state, context)) {
    const { object, aspect = 'color' } = target.image;
    if (object !== 0 || aspect === 'color' || attributes[aspect]) writeTarget(effect, call, target, isMultiview);
  }
};
