import type { FrameTime } from '../../core/format/frame-time.ts';
import { type LateString, PayloadPool, StringPool } from '../../core/format/pools.ts';
import { StreamWriter } from '../../core/format/stream-writer.ts';
import type { CanvasWatch } from '../presentation/canvas-watch.ts';
import { ContentCache } from '../snapshot/content-cache.ts';
import { Prologue } from '../snapshot/prologue.ts';
import { newId, type Tracked } from '../tracking/tracked.ts';

/** About what the JavaScript engine needs for an array or an entry of a map, besides its contents. */
const OVERHEAD = 256;
/** About what an engine's program comes to. */
const LINK_REPORT_BYTES = 8192;

class MeasuredStrings extends StringPool {
  bytes = 0;
  #count = 0;

  override add(text: string | LateString): number {
    const id = super.add(text);
    if (id === this.#count) {
      this.#count++;
      this.bytes += (typeof text === 'string' ? text.length * 2 : LINK_REPORT_BYTES) + OVERHEAD;
    }
    return id;
  }
}

/** A stream with pools of its own, so that all of it can be let go at once. */
export class PooledStream {
  readonly strings = new MeasuredStrings();
  readonly payloads = new PayloadPool();
  readonly stream = new StreamWriter(this.strings, this.payloads);
  /** How many of the payloads have been weighed. */
  weighed = 0;
}

/** One snapshot, and the page's calls from then until the next. */
export class Segment {
  readonly snapshot = new PooledStream();
  readonly calls = new PooledStream();
  readonly prologue: Prologue;
  readonly watches: CanvasWatch[] = [];
  /** The objects that its streams make. To hold them strongly would carry each dropped one into every later snapshot. */
  readonly objects = new Map<number, { name?: string; ref?: WeakRef<Tracked> }>();
  /** Those that are open at its start. */
  readonly groups: string[];
  startedAt = 0;
  snapshotBytes = 0;
  /** How many of the prologue's notes are about the snapshot. */
  snapshotNotes = 0;
  /** These three are known once it has ended. */
  callCount = 0;
  frameEnds: number[] = [];
  frameTimes: FrameTime[] = [];
  /** Objects with higher ids were made after the snapshot. */
  readonly #lastId = newId();
  readonly #buffers = new Set<ArrayBufferLike>();
  #bufferBytes = 0;

  /** `segments` are those that are held. `onGrowth` runs at each array that the snapshot takes in. */
  constructor(segments: Segment[], groups: string[], onGrowth: () => void) {
    this.groups = [...groups];
    const contents = new ContentCache(segments.at(-1)?.prologue.contents, (array) => {
      // An array counts towards the last segment that has it, which is the last to go.
      for (const segment of segments) segment.#weigh(array, segment === this);
      onGrowth();
    });
    this.prologue = new Prologue(this.snapshot.stream, contents);
  }

  /** The memory that would be freed with it. */
  get bytes(): number {
    let bytes = this.#bufferBytes + (this.objects.size + this.prologue.notes.size) * OVERHEAD * 2;
    for (const { stream, strings, weighed } of [this.snapshot, this.calls]) {
      bytes += strings.bytes + weighed * 8;
      for (const { buffer } of stream.chunks()) bytes += buffer.byteLength;
    }
    return bytes;
  }

  /** Takes stock of what has been recorded since the last time. */
  update(): void {
    this.calls.payloads.merge();
    for (const strip of [this.snapshot, this.calls]) {
      const { payloads } = strip.payloads;
      while (strip.weighed < payloads.length) this.#weigh(payloads[strip.weighed++], true);
    }
    for (const tracked of this.prologue.included.splice(0))
      this.objects.set(tracked.id, { name: tracked.name(), ref: new WeakRef(tracked) });
  }

  /** The page uses an object in a later segment. A capture that starts with this one must have it too. */
  introduce(tracked: Tracked, watch: CanvasWatch): void {
    if (tracked.id > this.#lastId || this.objects.has(tracked.id)) return;
    this.objects.set(tracked.id, {});
    this.prologue.introduce(tracked, watch);
  }

  #weigh({ buffer }: ArrayBufferView, isHeld: boolean): void {
    if (this.#buffers.has(buffer) === isHeld) return;
    this.#buffers[isHeld ? 'add' : 'delete'](buffer);
    this.#bufferBytes += (buffer.byteLength + OVERHEAD) * (isHeld ? 1 : -1);
  }
}
