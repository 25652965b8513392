import { firstIndex } from '../../core/collections/first-index.ts';
import { RecentlyUsed } from '../../core/collections/recently-used.ts';
import type { Capture } from '../../core/format/capture.ts';
import { type BufferHistory, type BufferWrite, bufferHistoryOf, dataOfWrite, isGpuWrite } from './history.ts';

/**
 * Gives all of a buffer's bytes from a real context, as they are after `write`. No other write comes between that
 * and the tape position `until`, so the replay may stand anywhere from one to the other.
 */
export type GpuReader = (buffer: number, write: BufferWrite, until: number) => Uint8Array;

const MOST_KEPT_BYTES = 384 << 20;
const MOST_KEPT_VERSIONS = 64;
const NO_BYTES = new Uint8Array();

/** What each buffer holds at any call. Uploads are repeated in memory; only what the GPU wrote needs the replay. */
export class BufferContents {
  readonly history: BufferHistory;
  readonly #capture: Capture;
  readonly #readGpu: GpuReader;
  /** The bytes after a write. */
  readonly #kept = new RecentlyUsed<BufferWrite, Uint8Array>(MOST_KEPT_VERSIONS);

  constructor(capture: Capture, readGpu: GpuReader) {
    this.#capture = capture;
    this.#readGpu = readGpu;
    this.history = bufferHistoryOf(capture);
  }

  /** The place in the buffer's history of the last write up to a call, or -1. */
  lastWrite(buffer: number, call: number): number {
    const writes = this.history.get(buffer) ?? [];
    return firstIndex(writes.length, (n) => writes[n].call > call) - 1;
  }

  /** Just after a call. The bytes are shared: never change or transfer them. */
  at(buffer: number, call: number): Uint8Array {
    return this.after(buffer, this.lastWrite(buffer, call));
  }

  /** Just after the write at that place in the buffer's history. */
  after(buffer: number, last: number): Uint8Array {
    const writes = this.history.get(buffer);
    if (!writes || last < 0) return NO_BYTES;
    let base = last;
    while (base > 0 && writes[base].kind === 'bufferSubData' && !this.#kept.has(writes[base])) base--;
    let bytes = this.#kept.get(writes[base]) ?? this.#whole(buffer, writes, base);
    if (base < last) {
      if (isGpuWrite(writes[base])) this.#keep(writes[base], bytes);
      bytes = bytes.slice();
      for (const write of writes.slice(base + 1, last + 1))
        bytes.set(dataOfWrite(this.#capture, write)?.bytes ?? NO_BYTES, write.offset);
    }
    this.#keep(writes[last], bytes);
    return bytes;
  }

  #whole(buffer: number, writes: BufferWrite[], index: number): Uint8Array {
    const write = writes[index];
    const { tape } = this.#capture;
    if (isGpuWrite(write)) return this.#readGpu(buffer, write, writes[index + 1]?.position ?? tape.length);
    return dataOfWrite(this.#capture, write)?.bytes ?? new Uint8Array(write.byteLength);
  }

  #keep(write: BufferWrite, bytes: Uint8Array): void {
    this.#kept.set(write, bytes);
    const sizes = Array.from(this.#kept.values(), ({ length }) => length);
    let total = sizes.reduce((sum, size) => sum + size, 0);
    for (const size of sizes.slice(0, -1)) {
      if (total <= MOST_KEPT_BYTES) break;
      this.#kept.dropOldest();
      total -= size;
    }
  }
}
