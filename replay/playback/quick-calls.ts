import type { GlFunction, NamedParam } from '../../core/api/functions.ts';
import {
  ARRAY_TYPES,
  argumentCountOf,
  DATA_HEAD_WORDS,
  DATA_IN_PAYLOAD,
  DATA_TYPE_MASK,
  functionOf,
} from '../../core/format/layout.ts';
import type { Tape } from '../../core/format/tape.ts';
import type { GlCall } from '../portability/replay-context.ts';
import type { Executor } from './executor.ts';

const [INT, UINT, FLOAT, DOUBLE, BOOL, OBJECT, LIST, LIST_OFFSET] = [0, 1, 2, 3, 4, 5, 6, 7];
const BY_WIRE: Record<string, number | undefined> = {
  i32: INT,
  u32: UINT,
  f32: FLOAT,
  f64: DOUBLE,
  bool: BOOL,
  object: OBJECT,
};
const [FLOATS, INTS, UINTS] = (['Float32Array', 'Int32Array', 'Uint32Array'] as const).map((type) =>
  ARRAY_TYPES.indexOf(type),
);

function readingOf({ kind, wire }: NamedParam): number | undefined {
  if (kind === 'blockIndex') return undefined;
  return kind === 'list' ? LIST : kind === 'dataOffset' ? LIST_OFFSET : BY_WIRE[wire];
}

/** Makes the calls that a frame is full of straight from the tape's words, with no record in between. */
export class QuickCalls {
  readonly #executor: Executor;
  readonly #tape: Tape;
  readonly #view: DataView;
  /** By the file's function number. Null for one that needs its record. */
  readonly #plans: ({ call: GlCall; readings: number[] } | null | undefined)[] = [];
  /** By their length. */
  readonly #argumentLists: unknown[][] = Array.from({ length: 16 }, (_, length) => Array(length).fill(null));

  constructor(executor: Executor, tape: Tape) {
    this.#executor = executor;
    this.#tape = tape;
    this.#view = new DataView(tape.words.buffer);
  }

  /** Says whether it has made the call. If not, nothing has happened. */
  run(position: number): boolean {
    const { words } = this.#tape;
    let at = this.#tape.offsetAt(position);
    const header = words[at++];
    let plan = this.#plans[functionOf(header)];
    if (plan === undefined) plan = this.#plan(functionOf(header), this.#tape.functionAt(position));
    if (!plan) return false;
    const args = this.#argumentLists[argumentCountOf(header)];
    let listStart = 0;
    for (let n = 0; n < args.length; n++, at++) {
      const word = words[at];
      const reading = plan.readings[n];
      if (reading === UINT) args[n] = word;
      else if (reading === INT) args[n] = word | 0;
      else if (reading === FLOAT) args[n] = this.#view.getFloat32(at * 4, true);
      else if (reading === BOOL) args[n] = word !== 0;
      else if (reading === OBJECT) {
        const known = this.#executor.objects.get(word);
        if (!known && word !== 0) return false;
        args[n] = known ? known.handle : null;
      } else if (reading === LIST) {
        const length = words[at + 2] / 4;
        const list = word & DATA_IN_PAYLOAD || length === 0 ? undefined : this.#listAt(at, length);
        if (!list) return false;
        args[n] = list;
        listStart = words[at + 1];
        at += DATA_HEAD_WORDS + length - 1;
      } else {
        const value = this.#view.getFloat64(at++ * 4, true);
        if (reading === LIST_OFFSET && value !== listStart) return false;
        args[n] = reading === DOUBLE ? value : 0;
      }
    }
    try {
      plan.call(...args);
      return true;
    } catch {
      // The browser rejects arguments before it acts, and the executor will say so.
      return false;
    }
  }

  #listAt(at: number, length: number): ArrayBufferView | undefined {
    const { words } = this.#tape;
    const [type, offset] = [words[at] & DATA_TYPE_MASK, (at + DATA_HEAD_WORDS) * 4];
    if (type === FLOATS) return new Float32Array(words.buffer, offset, length);
    if (type === INTS) return new Int32Array(words.buffer, offset, length);
    return type === UINTS ? new Uint32Array(words.buffer, offset, length) : undefined;
  }

  #plan(number: number, fn: GlFunction): { call: GlCall; readings: number[] } | null | undefined {
    const readings = fn.params.flatMap((param) => readingOf(param) ?? []);
    if (readings.length < fn.params.length || !this.#executor.passesOn(fn)) this.#plans[number] = null;
    else {
      // An extension's function may be found later.
      const call = this.#executor.context.find(fn.name);
      this.#plans[number] = call && { call, readings };
    }
    return this.#plans[number];
  }
}
