import { argument } from '../../core/api/arguments.ts';
import { firstIndex } from '../../core/collections/first-index.ts';
import { type Capture, SNAPSHOT } from '../../core/format/capture.ts';
import type { StateCursor } from '../../core/state/state-cursor.ts';
import { drawCallOf } from '../draws/draw-call.ts';
import {
  type BufferChange,
  type BufferPage,
  type BufferReport,
  type BufferTraffic,
  PAGE_BYTES,
} from './buffer-report.ts';
import { changeOf } from './changes.ts';
import type { BufferContents } from './contents.ts';
import { IndexScanner, readsOf } from './draw-ranges.ts';
import type { BufferWrite } from './history.ts';
import { dataOfWrite } from './history.ts';
import { layoutFromDraw, layoutFromState } from './infer-layout.ts';
import { endOf, overlaps } from './ranges.ts';
import { type BufferUse, bufferUsesOf } from './uses.ts';

/** How many indices are read to find all the draws' ranges on one buffer. */
const INDEX_BUDGET = 64 << 20;

/** Answers the questions of `BufferService`. */
export class BufferReports {
  readonly #capture: Capture;
  readonly #contents: BufferContents;
  readonly #cursor: StateCursor;
  readonly #uses: Map<number, BufferUse[]>;
  readonly #changes = new WeakMap<BufferWrite, BufferChange>();

  /** It moves the cursor. */
  constructor(cursor: StateCursor, contents: BufferContents) {
    this.#capture = cursor.capture;
    this.#contents = contents;
    this.#cursor = cursor;
    this.#uses = bufferUsesOf(cursor.capture);
  }

  traffic(buffer: number): BufferTraffic {
    const capture = this.#capture;
    const writes = this.#writesTo(buffer);
    const scanner = new IndexScanner(this.#contents, INDEX_BUDGET);
    const reads = (this.#uses.get(buffer) ?? []).flatMap((use) =>
      readsOf(buffer, use, drawCallOf(capture.call(use.call)), scanner),
    );
    for (const read of reads.filter(({ isExact }) => !isExact)) {
      const size = writes[this.#contents.lastWrite(buffer, read.call)]?.byteLength ?? 0;
      read.length = Math.max(0, size - read.offset);
    }
    const uploaded = new Array<number>(capture.frameCount).fill(0);
    for (const write of writes) {
      if (write.call !== SNAPSHOT && this.#isUpload(write)) uploaded[capture.frameOf(write.call)] += write.length;
    }
    return { buffer, writes, reads, uploaded };
  }

  report(buffer: number, call: number): BufferReport {
    const writes = this.#writesTo(buffer);
    const lastWrite = this.#contents.lastWrite(buffer, call);
    const allocation = writes.findLast(({ kind }, n) => n <= lastWrite && kind === 'bufferData');
    return {
      buffer,
      call,
      lastWrite,
      byteLength: writes[lastWrite]?.byteLength ?? 0,
      usage: allocation ? argument(this.#capture.tape.recordAt(allocation.position), 'usage') : null,
      ...this.#layout(buffer, call, writes[lastWrite]?.call ?? SNAPSHOT),
    };
  }

  change(buffer: number, call: number): BufferChange | null {
    const last = this.#contents.lastWrite(buffer, call);
    const write = this.#writesTo(buffer)[last];
    if (!write) return null;
    const change =
      this.#changes.get(write) ??
      changeOf(write, this.#contents.after(buffer, last - 1), this.#contents.after(buffer, last));
    this.#changes.set(write, change);
    return change;
  }

  pages(buffer: number, call: number, pages: number[]): Map<number, BufferPage> {
    const last = this.#contents.lastWrite(buffer, call);
    const write = this.#writesTo(buffer)[last];
    return new Map(
      pages.map((page) => {
        const range = { offset: page * PAGE_BYTES, length: PAGE_BYTES };
        const after = (place: number): Uint8Array =>
          this.#contents.after(buffer, place).slice(range.offset, endOf(range));
        return [page, { before: write && overlaps(write, range) ? after(last - 1) : undefined, bytes: after(last) }];
      }),
    );
  }

  #writesTo(buffer: number): BufferWrite[] {
    return this.#contents.history.get(buffer) ?? [];
  }

  /** `bufferData` with a size alone sends nothing. */
  #isUpload(write: BufferWrite): boolean {
    return dataOfWrite(this.#capture, write) !== undefined;
  }

  /** From the call itself; else from the last draw, if it read these same contents; else from the next draw. */
  #layout(buffer: number, call: number, writtenAt: number): Pick<BufferReport, 'layout' | 'source'> {
    const uses = this.#uses.get(buffer);
    if (!uses) {
      const { objects } = this.#cursor.seek(call);
      const object = objects.get(buffer);
      if (object?.kind === 'buffer') return layoutFromState(object, objects.values());
      return { layout: { fields: [], blocks: [] }, source: { kind: 'none' } };
    }
    const next = firstIndex(uses.length, (n) => uses[n].call > call);
    const place = next === uses.length || uses[next - 1]?.call >= writtenAt ? next - 1 : next;
    const draw = drawCallOf(this.#capture.call(uses[place].call));
    return {
      layout: layoutFromDraw(buffer, uses, place, draw, new IndexScanner(this.#contents, Number.POSITIVE_INFINITY)),
      source: { kind: 'draw', call: uses[place].call },
    };
  }
}
