// What draws, clears, blits and copies read and write.

import * as GL from '../../core/api/gl.ts';
import type { TapeRecord } from '../../core/format/records.ts';
import { drawTargetsOf, type ImageRef } from '../../core/state/image-ref.ts';
import { BUFFER_TARGETS, type ContextState, TEXTURE_TARGETS } from '../../core/state/model/context-state.ts';
import type { FramebufferObject } from '../../core/state/model/objects.ts';
import { isRecordingFeedback } from '../../core/state/rules/feedback.ts';
import type { StateCursor } from '../../core/state/state-cursor.ts';
import { programInputs } from '../draws/draw-setup.ts';
import { sampledTextures } from '../images/draw-images.ts';
import { fills } from '../images/fills.ts';
import { clears, isMasked } from '../images/touches.ts';
import type { Effect } from './effect.ts';

export const CANVAS_PARTS: string[] = ['color', 'depth', 'stencil'].map((aspect) => `canvas ${aspect}`);
export const CANVAS_SHAPE = ['canvas size', 'canvas format'];

export const partOfImage = ({ object, aspect = 'color' }: ImageRef): string =>
  object === 0 ? `canvas ${aspect}` : `contents ${object}`;

export const pieceOfImage = (level = 0, layer = 0, aspect = 'color'): string => `${level} ${layer} ${aspect}`;

const attachedTo = ({ attachments }: FramebufferObject): number[] =>
  [...attachments.values()].flatMap(({ value }) => value?.object.id ?? []);

function readShape(effect: Effect, framebuffer: FramebufferObject): void {
  effect.read(`framebuffer ${framebuffer.id}`, ...(framebuffer.id === 0 ? CANVAS_SHAPE : []));
  for (const id of attachedTo(framebuffer)) effect.read(`storage ${id}`);
}

/** For a call that takes pixels from the read framebuffer. */
export function readSource(effect: Effect, { readFramebuffer: { value: from } }: ContextState, isColor = true): void {
  readShape(effect.read('read framebuffer'), from);
  if (from.id === 0) effect.read(...CANVAS_PARTS.slice(0, isColor ? 1 : undefined));
  for (const id of attachedTo(from)) effect.read(`contents ${id}`);
}

function readInputs(effect: Effect, { fn }: TapeRecord, state: ContextState): void {
  const { id, attributes, elementBuffer } = state.vertexArray.value;
  const program = state.program.value;
  effect.read('program', `link ${program?.id}`, `uniforms ${program?.id}`, 'vertex array', 'feedback');
  // The snapshot's own programs have no report. They read the first attribute and the first unit.
  const isKnown = program?.link?.report !== undefined;
  for (const location of isKnown ? programInputs(program).keys() : [0]) {
    const { enabled, pointer } = attributes[location] ?? {};
    effect.read(
      `attribute ${id} ${location}`,
      enabled?.value ? `contents ${pointer.buffer?.id}` : `constant ${location}`,
    );
  }
  // GL refuses the draw if an enabled array has no buffer, though the program does not read it.
  for (const [location, { enabled }] of attributes.entries())
    if (enabled.value) effect.read(`pointer ${id} ${location}`);
  if (fn.name.includes('Elements')) effect.read(`elements ${id}`, `contents ${elementBuffer.value?.id}`);
  for (const block of program?.link?.report?.blocks.keys() ?? []) {
    const binding = program?.link?.blockBindings[block]?.value ?? 0;
    effect.read(`uniform buffer ${binding}`, `contents ${state.uniformBuffers[binding]?.buffer?.id}`);
  }
  for (const { unit, texture } of isKnown
    ? sampledTextures(state)
    : [{ unit: 0, texture: state.units[0]?.textures[0].value }]) {
    for (const target of texture ? [texture.target] : TEXTURE_TARGETS) effect.read(`unit ${unit} ${target}`);
    effect.read(`sampler ${unit}`, `parameters ${state.units[unit]?.sampler.value?.id}`);
    if (texture) effect.read(`storage ${texture.id}`, `contents ${texture.id}`, `parameters ${texture.id}`);
  }
  if (!isRecordingFeedback(state)) return;
  // GL refuses the draw if a feedback buffer is still bound elsewhere.
  effect.read(...BUFFER_TARGETS.map((target) => `buffer ${target}`));
  for (const { buffer } of state.feedback.value.buffers) if (buffer) effect.change(`contents ${buffer.id}`);
}

export function addPaint(effect: Effect, cursor: StateCursor, record: TapeRecord, state: ContextState): Effect {
  const { category } = record.fn;
  const isDraw = category === 'draw';
  readShape(effect.read('settings', 'draw framebuffer'), state.drawFramebuffer.value);
  if (isDraw) readInputs(effect, record, state);
  else if (category === 'copy') readSource(effect, state, record.args[8] === GL.COLOR_BUFFER_BIT);
  if (state.setting(GL.RASTERIZER_DISCARD) && category !== 'copy') return effect;

  for (const target of drawTargetsOf(state, record.context)) {
    const { level, layer, aspect } = target.image;
    const [part, piece] = [partOfImage(target.image), pieceOfImage(level, layer, aspect)];
    const isTested = aspect !== 'color' && state.setting(aspect === 'depth' ? GL.DEPTH_TEST : GL.STENCIL_TEST);
    if (isDraw && isTested) effect.read(part);
    if (!isDraw && fills(cursor, record, state, target)) effect.replace(part, piece);
    else if (category === 'copy' || (!isMasked(state, target, isDraw) && (isDraw || clears(record, target))))
      effect.change(part, piece);
  }
  return effect;
}
