import type { GlFunction } from '../api/functions.ts';
import type { Steps } from '../steps/steps.ts';
import { checkLimit, damaged } from './capture-error.ts';
import { argumentCountOf, functionOf, lengthOf } from './layout.ts';
import type { Payloads } from './payloads.ts';
import type { TapeRecord, Value } from './records.ts';
import { ValueReader } from './value-reader.ts';

const RECORDS_PER_STEP = 16_384;

export interface TapeSource {
  snapshot: Uint8Array;
  calls: Uint8Array;
  functions: GlFunction[];
  strings: string[];
  payloads: Payloads;
  contextCount: number;
}

/** The snapshot's records and then the page's, in one list. A position in it counts calls and events alike. */
export class Tape {
  length = 0;
  /** The position of the page's first record. */
  snapshotLength = 0;
  /** The records, as docs/format.md lays them out. */
  readonly words: Uint32Array;
  readonly #functions: GlFunction[];
  readonly #reader: ValueReader;
  #offsets = new Uint32Array();
  #contexts = new Uint32Array();

  /** Checks every record, or throws a `CaptureError`. */
  static *open(source: TapeSource): Steps<Tape> {
    const tape = new Tape(source);
    const snapshotWords = source.snapshot.length / 4;
    tape.snapshotLength = yield* tape.#checkRecords(0, snapshotWords);
    tape.length = tape.snapshotLength + (yield* tape.#checkRecords(snapshotWords, tape.words.length));
    tape.#index(source.contextCount);
    return tape;
  }

  private constructor({ snapshot, calls, functions, strings, payloads }: TapeSource) {
    if (snapshot.length % 4 !== 0 || calls.length % 4 !== 0) throw damaged('a call stream is cut short');
    const bytes = new Uint8Array(snapshot.length + calls.length);
    bytes.set(snapshot);
    bytes.set(calls, snapshot.length);
    this.words = new Uint32Array(bytes.buffer);
    this.#functions = functions;
    this.#reader = new ValueReader(this.words, strings, payloads);
  }

  #index(contextCount: number): void {
    this.#offsets = new Uint32Array(this.length);
    this.#contexts = new Uint32Array(this.length);
    const made = new Set<number>();
    let context = 0;
    for (let position = 0, at = 0; position < this.length; position++, at += lengthOf(this.words[at])) {
      if (position === this.snapshotLength) context = 0;
      this.#offsets[position] = at;
      if (this.functionAt(position).coreName === '@context') context = this.words[at + 1];
      if (context >= contextCount) throw damaged(`it uses context ${context}, which it does not describe`);
      this.#contexts[position] = context;
      if (this.functionAt(position).coreName !== '@create') continue;
      if (made.has(context)) throw damaged(`it makes context ${context} twice`);
      made.add(context);
    }
  }

  functionAt(position: number): GlFunction {
    return this.#functions[functionOf(this.words[this.#offsets[position]])];
  }

  /** Where a record starts in `words`. */
  offsetAt(position: number): number {
    return this.#offsets[position];
  }

  contextAt(position: number): number {
    return this.#contexts[position];
  }

  /** The id of the object that a record gave, or 0. */
  objectMadeAt(position: number): number {
    if (this.functionAt(position).result?.wire !== 'object') return 0;
    const at = this.#offsets[position];
    return this.words[at + lengthOf(this.words[at]) - 1];
  }

  recordAt(position: number): TapeRecord {
    const at = this.#offsets[position];
    const fn = this.functionAt(position);
    const count = argumentCountOf(this.words[at]);
    const reader = this.#reader;
    reader.at = at + 1;
    const args: Value[] = [];
    for (let n = 0; n < count; n++) args.push(reader.read(fn.params[n].wire));
    return { fn, context: this.#contexts[position], args, result: fn.result && reader.read(fn.result.wire) };
  }

  /** Makes sure that every record in a range of words can be read, and counts them. */
  *#checkRecords(from: number, to: number): Steps<number> {
    const reader = this.#reader;
    let records = 0;
    for (let at = from; at < to; at = reader.at, records++) {
      if (records % RECORDS_PER_STEP === 0) {
        checkLimit('records', this.snapshotLength + records);
        yield at / this.words.length;
      }
      const header = this.words[at];
      const fn = this.#functions[functionOf(header)];
      const count = argumentCountOf(header);
      let valid = fn !== undefined && (count === fn.params.length || fn.params[count]?.optional === true);
      valid ||= fn?.coreName === '' && count < fn.params.length;
      reader.at = at + 1;
      for (let n = 0; valid && n < count; n++) valid = reader.check(fn.params[n].wire);
      if (valid && fn.result) valid = reader.check(fn.result.wire);
      if (!valid || reader.at !== at + lengthOf(header) || reader.at > to) {
        throw damaged(`the record at byte ${(at - from) * 4} of a call stream is not valid`);
      }
    }
    return records;
  }
}
