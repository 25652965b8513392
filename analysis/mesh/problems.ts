import { enumName } from '../../core/api/enum-names.ts';
import type { Capture } from '../../core/format/capture.ts';
import { grouped, plural } from '../../core/text/numbers.ts';
import { printable } from '../../core/text/printable.ts';
import { type AttributeSlot, inputsOf, nameOfSlot } from '../draws/draw-setup.ts';
import { byteSizeOf, indexTypeOf } from '../draws/vertex-format.ts';
import { refText } from '../values/tokens.ts';
import { readsBuffer } from './addressing.ts';
import { type DrawInspection, type DrawProblem, ROW } from './inspection.ts';
import { isDrawMode } from './primitives.ts';

type Inspected = Omit<DrawInspection, 'problems'>;

export function objectName(capture: Capture, id: number): string {
  const ref = capture.ref(id);
  return ref ? refText(ref) : `object ${id}`;
}

/** How many whole values lie between a pointer's offset and its buffer's end. */
export const roomOf = ({ pointer }: AttributeSlot, byteLength: number): number =>
  Math.max(0, Math.floor((byteLength - pointer.offset - byteSizeOf(pointer)) / pointer.step) + 1);

/** What a slot feeds its input with. */
export function baseOfSlot({ enabled, pointer, constant }: AttributeSlot): 'float' | 'int' | 'uint' {
  if (!enabled.value) return constant.value.type;
  return !pointer.integer ? 'float' : enumName(pointer.type).startsWith('UNSIGNED') ? 'uint' : 'int';
}

const BASES = { float: 'floats', int: 'signed integers', uint: 'unsigned integers' };

function* callProblems(capture: Capture, { draw, setup, indexRanges, rowFlags }: Inspected): Generator<string> {
  if (!isDrawMode(draw.mode)) yield `${enumName(draw.mode)} is no drawing mode, so there are no primitives.`;
  if (draw.subDraws.some(({ start, count, instances }) => Math.min(start, count, instances) < 0))
    yield 'A count or an offset is negative.';
  if (!setup.program.value)
    yield 'No program is in use, so there are no inputs or outputs. The enabled arrays are shown.';
  else if (!setup.linked)
    yield `${objectName(capture, setup.program.value)} did not link, so there are no inputs or outputs. The enabled arrays are shown.`;
  if (draw.indexType === null) return;
  const indexType = indexTypeOf(draw.indexType);
  const buffer = setup.buffers[setup.elementBuffer.value];
  if (!indexType) yield `${enumName(draw.indexType)} is no index type, so the indices can't be read.`;
  else if (!buffer) yield 'The vertex array has no element buffer, so there are no indices.';
  else {
    const misaligned = indexRanges.find(({ offset }) => offset % indexType.bytes !== 0);
    if (misaligned)
      yield `The offset ${grouped(misaligned.offset)} is no multiple of an index's ${indexType.bytes} bytes.`;
    const end = indexRanges.reduce((most, { offset, length }) => Math.max(most, offset + length), 0);
    if (rowFlags.some((flags) => flags & ROW.noIndex))
      yield `The indices run to byte ${grouped(end)}, but ${objectName(capture, buffer.id)} has ${plural(buffer.byteLength, 'byte')}.`;
  }
}

function* slotProblems(capture: Capture, { setup, touched }: Inspected): Generator<string> {
  const inputs = inputsOf(setup);
  for (const [n, slot] of setup.slots.entries()) {
    const name = slot.input ? `\`${printable(slot.input.name)}\`` : `L${nameOfSlot(slot).slice(1)}`;
    const { enabled, pointer, divisor, input } = slot;
    if (enabled.value && !pointer.buffer) yield `${name} is enabled as an array, but has no buffer.`;
    else if (input && input.base !== baseOfSlot(slot))
      yield `${name} takes ${BASES[input.base]}, but its ${enabled.value ? 'pointer' : 'constant'} gives ${BASES[baseOfSlot(slot)]}.`;
    const range = touched[n];
    if (!range || !readsBuffer(slot) || !inputs.includes(slot)) continue;
    const { byteLength } = setup.buffers[pointer.buffer];
    if (range.offset < pointer.offset) yield `${name} is read before its first vertex.`;
    if (range.offset + range.length <= byteLength) continue;
    const last = (range.offset + range.length - byteSizeOf(pointer) - pointer.offset) / pointer.step;
    const facts = `${objectName(capture, pointer.buffer)}, ${plural(byteLength, 'byte')}, stride ${pointer.step}`;
    yield `The draw reads ${divisor.value ? 'value' : 'vertex'} ${grouped(last)}, but ${name} has room for ${grouped(roomOf(slot, byteLength))} (${facts}).`;
  }
}

/** What is missing from a draw, and why. */
export function problemsOf(capture: Capture, inspected: Inspected, notes: string[]): DrawProblem[] {
  const { draw, figures, spans } = inspected;
  const errors = [...callProblems(capture, inspected), ...slotProblems(capture, inspected)];
  const all = [...notes];
  if (draw.isInstanced && figures.instances === 0 && spans.length > 0)
    all.push('The draw has no instance. This is what its first would be.');
  if (figures.leftover > 0 && isDrawMode(draw.mode) && errors.length === 0)
    all.push(
      `${figures.leftover === 1 ? '1 vertex is' : `${grouped(figures.leftover)} vertices are`} in no whole primitive.`,
    );
  return [
    ...errors.map((message): DrawProblem => ({ severity: 'error', message })),
    ...all.map((message): DrawProblem => ({ severity: 'note', message })),
  ];
}
