import { enumName } from '../../core/api/enum-names.ts';
import type { BlockInput } from '../../core/effects/draw-inputs.ts';
import { type Capture, SNAPSHOT } from '../../core/format/capture.ts';
import type { ContextState } from '../../core/state/model/context-state.ts';
import type { StateCursor } from '../../core/state/state-cursor.ts';
import { printable } from '../../core/text/printable.ts';
import { asLiteral } from '../values/decoded.ts';
import { bufferBindings, contextStateAt } from '../values/state-values.ts';
import { markChanges, type Row } from '../values/tree.ts';
import { memberRows } from './block-members.ts';
import { feedbackRows, rangeRows } from './rows/buffers.ts';
import { framebufferRows } from './rows/framebuffer.ts';
import { bindingRow, heading, row } from './rows/parts.ts';
import { uniformRows } from './rows/program.ts';
import { settingSections } from './rows/settings.ts';
import { unitRows } from './rows/textures.ts';
import { vertexArrayRows } from './rows/vertex-array.ts';

/** With `membersAt`, a call, the uniform blocks have their values. */
function stateRows(capture: Capture, state: ContextState, membersAt?: number): Row[] {
  const membersOf =
    membersAt === undefined ? undefined : (_: number, input: BlockInput) => memberRows(capture, input, membersAt);
  const { program, vertexArray, drawFramebuffer, readFramebuffer, feedback } = state;
  const holder = (
    label: string,
    binding: Parameters<typeof bindingRow>[2],
    children: Row[],
    folded?: boolean,
  ): Row => ({
    ...bindingRow(capture, label, binding),
    children,
    folded,
  });
  const buffers = bufferBindings(state).map(([target, binding]) => bindingRow(capture, enumName(target), binding));
  const queries = [...state.queries].map(([target, binding]) => bindingRow(capture, enumName(target), binding));
  const extensions = [...state.extensions.values()].map(({ value, setAt }) =>
    row(printable(value), asLiteral(true), setAt),
  );
  return [
    holder('Draw framebuffer', drawFramebuffer, framebufferRows(capture, drawFramebuffer.value), true),
    holder('Vertex array', vertexArray, vertexArrayRows(capture, vertexArray.value, state)),
    holder('Program', program, program.value ? uniformRows(capture, program.value, membersOf) : []),
    ...heading('Texture units', unitRows(capture, state)),
    ...heading('Buffers', [...buffers, ...rangeRows(capture, 'UNIFORM_BUFFER', state.uniformBuffers)]),
    ...settingSections(state),
    holder('Read framebuffer', readFramebuffer, framebufferRows(capture, readFramebuffer.value), true),
    bindingRow(capture, 'Renderbuffer', state.renderbuffer),
    ...(state.webgl2 ? [holder('Transform feedback', feedback, feedbackRows(capture, feedback.value), true)] : []),
    ...heading('Queries', queries),
    ...heading('Extensions', extensions, true),
  ];
}

/**
 * The state just after a call, with what the call changed marked. It throws as `stateJson` does.
 * `withMembers` takes a pass over the capture, which the panel leaves to its worker.
 */
export function stateTree(cursor: StateCursor, call: number, context?: number, withMembers = false): Row[] {
  const { capture } = cursor;
  const position = capture.positionOf(call);
  const id = context ?? (call === SNAPSHOT ? 0 : capture.tape.contextAt(position));
  const earlier = call === SNAPSHOT ? undefined : cursor.seek(call - 1).contexts[id];
  const before = earlier && stateRows(capture, earlier, withMembers ? call - 1 : undefined);
  const [, state] = contextStateAt(cursor, call, id);
  const rows = stateRows(capture, state, withMembers ? call : undefined);
  if (before) markChanges(rows, before);
  else if (call !== SNAPSHOT) markSetBy(rows, call);
  return rows;
}

/** For rows that have no earlier ones to be compared with, as at a context's first call. */
export function markSetBy(rows: Row[], call: number): void {
  for (const each of rows) {
    if (each.setAt === call) each.changed = true;
    markSetBy(each.children ?? [], call);
  }
}
