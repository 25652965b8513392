import { blocksOf } from '../../../analysis/buffers/uses.ts';
import { drawSetupOf, inputsOf } from '../../../analysis/draws/draw-setup.ts';
import { argument, objectArgument } from '../../../core/api/arguments.ts';
import * as GL from '../../../core/api/gl.ts';
import { writtenTargetOf } from '../../../core/effects/written-objects.ts';
import { SNAPSHOT } from '../../../core/format/capture.ts';
import type { ContextState } from '../../../core/state/model/context-state.ts';
import { livingObjects } from '../../../core/state/model/living-objects.ts';
import { boundBuffer } from '../../../core/state/rules/buffers.ts';
import type { StateCursor } from '../../../core/state/state-cursor.ts';

/** Ids of buffers. */
export interface BufferChoices {
  /** Those that a draw would read or write now, each with what for. */
  wired: Map<number, string[]>;
  others: number[];
  /** The one that the call is about, or else the first. */
  likeliest: number | undefined;
}

function bufferOfCall({ capture }: StateCursor, state: ContextState, call: number): number | undefined {
  if (call === SNAPSHOT) return undefined;
  const record = capture.call(call);
  const { fn } = record;
  if (fn.coreName === 'createBuffer') return record.result as number;
  if (fn.params.some((param) => param.kind === 'object' && param.of === 'buffer')) return objectArgument(record);
  const target = fn.family === 'pointer' ? GL.ARRAY_BUFFER : (writtenTargetOf(record) ?? argument(record, 'target'));
  return target === undefined ? undefined : boundBuffer(state, target)?.id;
}

/** The cursor stands at `call`. */
export function bufferChoicesAt(cursor: StateCursor, state: ContextState, call: number): BufferChoices {
  const wired = new Map<number, string[]>();
  const add = (id: number | undefined, use: string): void => {
    if (id) wired.set(id, [...new Set(wired.get(id)).add(use)]);
  };
  const setup = drawSetupOf(state);
  for (const { enabled, pointer, input, location } of inputsOf(setup)) {
    if (enabled.value) add(pointer.buffer, input?.variable ?? `location ${location}`);
  }
  add(setup.elementBuffer.value, 'indices');
  for (const [id, blocks] of blocksOf(state)) for (const { block } of blocks) add(id, block.name);
  const feedback = state.feedback.value;
  if (feedback.active.value) for (const { buffer } of feedback.buffers) add(buffer?.id, 'feedback');
  const others = livingObjects(state, cursor.objects.values())
    .filter(({ kind, id }) => kind === 'buffer' && !wired.has(id))
    .map(({ id }) => id);
  return { wired, others, likeliest: bufferOfCall(cursor, state, call) || [...wired.keys()][0] || others[0] };
}
