import { ARRAY_TYPES, DATA_FROM_SEQUENCE, DATA_HEAD_WORDS, DATA_IN_PAYLOAD, NO_PAYLOAD } from './layout.ts';
import { LateString, PAGE_BYTES, type PayloadPool, type StringPool } from './pools.ts';
import type { Image } from './records.ts';

const FIRST_CHUNK_WORDS = 1 << 15;
const LARGEST_CHUNK_WORDS = 1 << 20;
const LARGEST_PREPARED_WORDS = 1 << 22;
const INLINE_BYTES = 1024;
/** Room for five inline lists, the most that one call has. */
const LONGEST_RECORD_WORDS = 2048;

const INT32 = ARRAY_TYPES.indexOf('Int32Array');
const FLOAT32 = ARRAY_TYPES.indexOf('Float32Array');

const double = new Float64Array(1);
const doubleWords = new Int32Array(double.buffer);

/** Appends records to a call stream. Nothing here allocates, except for a new chunk or a payload. */
export class StreamWriter {
  readonly #strings: StringPool;
  readonly #payloads: PayloadPool;
  readonly #full: Uint8Array[] = [];
  #words = new Int32Array(FIRST_CHUNK_WORDS);
  #floats = new Float32Array(this.#words.buffer);
  #bytes = new Uint8Array(this.#words.buffer);
  #at = 0;
  /** The end of the last whole record, so that a fault in the middle of one leaves a valid stream. */
  #committed = 0;
  /** Where the stream stood at the last `prepare`. Chunks since then make it negative. */
  #preparedAt = 0;

  constructor(strings: StringPool, payloads: PayloadPool) {
    this.#strings = strings;
    this.#payloads = payloads;
  }

  open(header: number): void {
    if (this.#committed + LONGEST_RECORD_WORDS > this.#words.length) this.#grow();
    this.#words[this.#committed] = header;
    this.#at = this.#committed + 1;
  }

  close(): void {
    this.#words[this.#committed] |= (this.#at - this.#committed) << 16;
    this.#committed = this.#at;
  }

  /** Any 32-bit integer, signed or not. */
  word(value: number): void {
    this.#words[this.#at++] = value;
  }

  float(value: number): void {
    this.#floats[this.#at++] = value;
  }

  double(value: number): void {
    double[0] = value;
    this.word(doubleWords[0]);
    this.word(doubleWords[1]);
  }

  string(text: string): void {
    this.word(this.#strings.add(text));
  }

  /** A `LateString` holds its JSON already. */
  json(value: unknown): void {
    this.word(this.#strings.add(value instanceof LateString ? value : JSON.stringify(value ?? null)));
  }

  noData(): void {
    this.#dataHead(0, 0, 0);
  }

  /** `type` is a position in `ARRAY_TYPES`, with any flags. `bytes` is copied, unless nothing else will change it. */
  data(type: number, start: number, bytes: Uint8Array, owned: boolean): void {
    const size = bytes.length;
    if (size > INLINE_BYTES) {
      this.#dataHead(type | DATA_IN_PAYLOAD, start, size);
      this.word(this.#payloads.add(owned ? bytes : this.#payloads.copyOf(bytes)));
      return;
    }
    this.#dataHead(type, start, size);
    const words = (size + 3) >> 2;
    if (words > 0) this.#words[this.#at + words - 1] = 0;
    this.#bytes.set(bytes, this.#at * 4);
    this.#at += words;
  }

  /** Copies `count` numbers from `start` on, converted to a 32-bit `type`. */
  list(type: number, values: ArrayLike<number>, start: number, count: number): void {
    const flags = ArrayBuffer.isView(values) ? 0 : DATA_FROM_SEQUENCE;
    if (count * 4 > INLINE_BYTES) {
      this.#longList(type, flags, values, start, count);
      return;
    }
    this.#dataHead(type | flags, start, count * 4);
    const at = this.#at;
    if (type === FLOAT32) {
      const floats = this.#floats;
      for (let n = 0; n < count; n++) floats[at + n] = values[start + n];
    } else {
      const words = this.#words;
      for (let n = 0; n < count; n++) words[at + n] = values[start + n];
    }
    this.#at = at + count;
  }

  /** Takes the image's bytes over. */
  image({ source, width, height, depth, format, type, bytes }: Image): void {
    this.string(source);
    for (const value of [width, height, depth, format, type]) this.word(value);
    this.word(bytes ? this.#payloads.add(bytes) : NO_PAYLOAD);
  }

  /**
   * Readies as much memory as was used since the last time. The first write to each page of fresh memory stops the
   * thread, and that is most of what recording costs, so it is better done between frames.
   */
  prepare(): void {
    const wanted = Math.min(this.#committed - this.#preparedAt + LONGEST_RECORD_WORDS, LARGEST_PREPARED_WORDS);
    if (this.#committed + wanted > this.#words.length) this.#grow(wanted);
    for (let at = 0; at < wanted; at += PAGE_BYTES / 4) this.#words[this.#committed + at] = 0;
    this.#preparedAt = this.#committed;
    this.#payloads.prepare();
  }

  chunks(): Uint8Array[] {
    return [...this.#full, this.#bytes.subarray(0, this.#committed * 4)];
  }

  #longList(type: number, flags: number, values: ArrayLike<number>, start: number, count: number): void {
    const copy = new (type === FLOAT32 ? Float32Array : type === INT32 ? Int32Array : Uint32Array)(count);
    for (let n = 0; n < count; n++) copy[n] = values[start + n];
    this.data(type | flags, start, new Uint8Array(copy.buffer), true);
  }

  #dataHead(type: number, start: number, byteLength: number): void {
    const words = this.#words;
    const at = this.#at;
    words[at] = type;
    words[at + 1] = start;
    words[at + 2] = byteLength;
    this.#at = at + DATA_HEAD_WORDS;
  }

  #grow(least = 0): void {
    const words = new Int32Array(Math.max(Math.min(this.#words.length * 2, LARGEST_CHUNK_WORDS), least));
    this.#preparedAt -= this.#committed;
    this.#payloads.streamBytes += this.#committed * 4;
    this.#payloads.onGrowth?.();
    this.#full.push(this.#bytes.subarray(0, this.#committed * 4));
    this.#words = words;
    this.#floats = new Float32Array(words.buffer);
    this.#bytes = new Uint8Array(words.buffer);
    this.#committed = 0;
  }
}
