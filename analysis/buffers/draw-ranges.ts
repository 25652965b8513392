// The bytes of a buffer that a draw reads, over all of its instances.

import { enumName } from '../../core/api/enum-names.ts';
import type { DrawCall, SubDraw } from '../draws/draw-call.ts';
import { byteSizeOf, indexTypeOf, viewOf } from '../draws/vertex-format.ts';
import type { BufferRead } from './buffer-report.ts';
import type { BufferContents } from './contents.ts';
import { isGpuWrite } from './history.ts';
import type { Field } from './layout.ts';
import { endOf, type Range } from './ranges.ts';
import type { BufferUse } from './uses.ts';

/** The least and the greatest. There is none when the first is above the second. */
type Bounds = [least: number, most: number];

/** In the time that one index takes to read, this many bytes are copied; and a read from the GPU takes this many. */
const BYTES_PER_INDEX = 16;
const GPU_READ_COST = 1 << 20;

/** Finds which vertices a draw's indices name, until it has read as many indices as its budget allows. */
export class IndexScanner {
  readonly #contents: BufferContents;
  readonly #known = new Map<string, Bounds>();
  readonly #versions = new Set<string>();
  #budget: number;

  constructor(contents: BufferContents, budget: number) {
    this.#contents = contents;
    this.#budget = budget;
  }

  /** Undefined once the budget is spent. */
  boundsOf({ call, elementBuffer, webgl2 }: BufferUse, type: number, { start, count }: SubDraw): Bounds | undefined {
    const last = this.#contents.lastWrite(elementBuffer, call);
    const version = `${elementBuffer} ${last}`;
    const key = `${version} ${type} ${start} ${count}`;
    if (this.#known.has(key) || this.#budget <= 0) return this.#known.get(key);
    const write = this.#contents.history.get(elementBuffer)?.[last];
    if (write && !this.#versions.has(version)) {
      this.#versions.add(version);
      this.#budget -= write.byteLength / BYTES_PER_INDEX + (isGpuWrite(write) ? GPU_READ_COST : 0);
    }
    const view = viewOf(this.#contents.after(elementBuffer, last));
    const indexType = indexTypeOf(type);
    let [least, most] = [Number.POSITIVE_INFINITY, -1];
    if (indexType && start >= 0) {
      const { bytes, read, restart } = indexType;
      const end = Math.min(view.byteLength, start + count * bytes);
      this.#budget -= Math.max(0, end - start) / bytes;
      for (let at = start; at + bytes <= end; at += bytes) {
        const index = read(view, at);
        if (webgl2 && index === restart) continue;
        if (index < least) least = index;
        if (index > most) most = index;
      }
    }
    this.#known.set(key, [least, most]);
    return [least, most];
  }
}

export const drawsAnything = ({ count, instances }: SubDraw): boolean => count > 0 && instances > 0;

export const indexRangeOf = (type: number, { start, count }: SubDraw): Range => ({
  offset: start,
  length: count * (indexTypeOf(type)?.bytes ?? 0),
});

/** One range for each of the use's fields. Its length is infinite where the indices were not looked at. */
export function fieldRangesOf(use: BufferUse, draw: DrawCall, sub: SubDraw, scanner: IndexScanner): Range[] {
  const vertices = (): Bounds => {
    if (draw.indexType === null) return [sub.start, sub.start + sub.count - 1];
    const [least, most] = scanner.boundsOf(use, draw.indexType, sub) ?? [0, Number.POSITIVE_INFINITY];
    return [least + sub.baseVertex, most + sub.baseVertex];
  };
  return use.fields.map((field: Field) => {
    const [least, most] = field.divisor
      ? [sub.baseInstance, sub.baseInstance + Math.floor((sub.instances - 1) / field.divisor)]
      : vertices();
    const first = Math.max(0, least);
    if (first > most) return { offset: field.offset, length: 0 };
    return { offset: field.offset + first * field.step, length: (most - first) * field.step + byteSizeOf(field) };
  });
}

/** Interleaved attributes make one read, and planar ones a read each. */
export function readsOf(buffer: number, use: BufferUse, draw: DrawCall, scanner: IndexScanner): BufferRead[] {
  const { call, fields, blocks } = use;
  const reads = blocks.map(
    ({ block, offset, length }): BufferRead => ({
      call,
      as: 'uniforms',
      name: block.name,
      offset,
      length,
      isExact: true,
    }),
  );
  draw.subDraws.forEach((sub, n) => {
    if (!drawsAnything(sub)) return;
    const of = { call, subDraw: draw.isMulti ? n : undefined };
    if (buffer === use.elementBuffer && draw.indexType !== null) {
      const range = indexRangeOf(draw.indexType, sub);
      reads.push({ ...of, as: 'indices', name: enumName(draw.indexType), ...range, isExact: true });
    }
    const ranges = fieldRangesOf(use, draw, sub, scanner)
      .map((range, place) => ({ range, field: fields[place] }))
      .filter(({ range }) => range.length > 0)
      .sort((a, b) => a.range.offset - b.range.offset);
    let last: BufferRead | undefined;
    for (const { range, field } of ranges) {
      if (last && range.offset < last.offset + field.step) {
        last.length = Math.max(last.length, endOf(range) - last.offset);
        last.name += `, ${field.name}`;
      } else {
        last = { ...of, as: 'attributes', name: field.name, ...range, isExact: true };
        reads.push(last);
      }
      last.isExact &&= Number.isFinite(range.length);
    }
  });
  return reads;
}
