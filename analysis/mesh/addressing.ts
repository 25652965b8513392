// Which bytes a row reads, and which rows read a byte.

import { firstIndex } from '../../core/collections/first-index.ts';
import type { SubDraw } from '../draws/draw-call.ts';
import { type AttributeSlot, inputsOf } from '../draws/draw-setup.ts';
import { byteSizeOf, componentBytesOf } from '../draws/vertex-format.ts';
import type { ByteRange, DrawInspection } from './inspection.ts';

export type Rows = Pick<DrawInspection, 'ask' | 'draw' | 'setup' | 'spans' | 'vertices'>;
export type Span = Rows['spans'][number];

export function spanOf({ spans }: Rows, row: number): Span {
  return spans[Math.max(0, firstIndex(spans.length, (n) => spans[n].firstRow > row) - 1)];
}

/** Where an array's value for a vertex of an instance starts. */
export function offsetOf({ pointer, divisor }: AttributeSlot, vertex: number, instance: number, of: SubDraw): number {
  const element = divisor.value === 0 ? vertex : Math.floor(instance / divisor.value) + of.baseInstance;
  return pointer.offset + element * pointer.step;
}

export const readsBuffer = ({ enabled, pointer }: AttributeSlot): boolean => enabled.value && pointer.buffer !== 0;

/** Null for a constant, a pointer with no buffer, and a row with no vertex. The bytes may be past the buffer's end. */
export function inputBytesOf(rows: Rows, slot: AttributeSlot, row: number): ByteRange | null {
  const vertex = rows.vertices[row];
  if (Number.isNaN(vertex) || !readsBuffer(slot)) return null;
  const offset = offsetOf(slot, vertex, rows.ask.instance ?? 0, rows.draw.subDraws[spanOf(rows, row).subDraw]);
  return { buffer: slot.pointer.buffer, offset, length: byteSizeOf(slot.pointer) };
}

export function indexBytesOf(rows: Rows, row: number): ByteRange | null {
  const { draw, setup } = rows;
  if (draw.indexType === null || !setup.elementBuffer.value) return null;
  const { subDraw, firstRow } = spanOf(rows, row);
  const length = componentBytesOf(draw.indexType);
  return {
    buffer: setup.elementBuffer.value,
    offset: draw.subDraws[subDraw].start + (row - firstRow) * length,
    length,
  };
}

/** The index's bytes, and then those of each input. */
export const bytesOfRow = (rows: Rows, row: number): ByteRange[] =>
  [indexBytesOf(rows, row), ...inputsOf(rows.setup).map((slot) => inputBytesOf(rows, slot, row))].filter(
    (range) => range !== null,
  );

/** The first row that reads a byte, as its index or as an input; -1 for none. */
export function rowAtByte(rows: Rows, buffer: number, offset: number): number {
  const { ask, draw, setup, spans, vertices } = rows;
  const slots = inputsOf(setup).filter((slot) => readsBuffer(slot) && slot.pointer.buffer === buffer);
  const sizes = slots.map(({ pointer }) => byteSizeOf(pointer));
  for (const { subDraw, firstRow, rows: count } of spans) {
    const sub = draw.subDraws[subDraw];
    if (draw.indexType !== null && buffer === setup.elementBuffer.value) {
      const place = Math.floor((offset - sub.start) / componentBytesOf(draw.indexType));
      if (place >= 0 && place < count) return firstRow + place;
    }
    for (let row = firstRow; slots.length > 0 && row < firstRow + count; row++) {
      for (let n = 0; n < slots.length && !Number.isNaN(vertices[row]); n++) {
        const into = offset - offsetOf(slots[n], vertices[row], ask.instance ?? 0, sub);
        if (into >= 0 && into < sizes[n]) return row;
      }
    }
  }
  return -1;
}

/** The first instance that reads a byte through an instanced array; undefined for none. */
export function instanceAtByte({ draw, setup, spans }: Rows, buffer: number, offset: number): number | undefined {
  for (const { pointer, divisor } of inputsOf(setup).filter((slot) => readsBuffer(slot) && slot.divisor.value > 0)) {
    const into = offset - pointer.offset;
    if (pointer.buffer !== buffer || into < 0 || into % pointer.step >= byteSizeOf(pointer)) continue;
    for (const { baseInstance, instances } of spans.map(({ subDraw }) => draw.subDraws[subDraw])) {
      const instance = (Math.floor(into / pointer.step) - baseInstance) * divisor.value;
      if (instance >= 0 && instance < instances) return instance;
    }
  }
  return undefined;
}
