import { firstIndex } from '../../core/collections/first-index.ts';

export const FOREVER = 0xffffffff;

/** Which calls read a cell without naming it: none, all that are not modelled, or those that consume data. */
export type CellKind = 'image' | 'binding' | 'data';

/** What one call does to the cells, which are the pieces of a context's state. */
export interface Effect {
  /** It leaves nothing of what these held. */
  replaces?: number[];
  /** It reads these and writes a part of them. */
  changes?: number[];
  reads?: number[];
  /** It reads every cell of the kind `binding`; with `data`, those of that kind too. */
  readsAll?: 'binding' | 'data';
  /** It also does something that no cell stands for. */
  stays?: boolean;
}

const [REPLACES, CHANGES, READS] = [0, 1, 2];
const [STAYS, READS_BINDINGS, READS_DATA] = [1, 2, 4];
const CALLS_PER_STEP = 4096;

/** The calls that read a whole kind of cell, added from the last to the first. One that another outlasts is dropped. */
class Readers {
  readonly #positions: number[] = [];
  readonly #lifetimes: number[] = [];

  add(position: number, lifetime: number): void {
    while (this.#lifetimes[this.#lifetimes.length - 1] <= lifetime) {
      this.#lifetimes.pop();
      this.#positions.pop();
    }
    this.#positions.push(position);
    this.#lifetimes.push(lifetime);
  }

  longestBefore(end: number): number {
    return this.#lifetimes[firstIndex(this.#positions.length, (n) => this.#positions[n] < end)] ?? 0;
  }
}

/** Works out until when each call matters: until all that it wrote is replaced, and all that read that is gone too. */
export class Lifetimes {
  readonly #kinds: CellKind[] = [];
  /** By cell: the object whose contents it is a part of, or 0. */
  readonly #owners: number[] = [];
  readonly #flags: Uint8Array;
  /** By position, the end of its part of `#uses`. */
  readonly #ends: Uint32Array;
  /** Each is a cell times four, plus how it is used. */
  readonly #uses: number[] = [];
  #count = 0;

  constructor(length: number) {
    this.#flags = new Uint8Array(length);
    this.#ends = new Uint32Array(length);
  }

  newCell(kind: CellKind, owner = 0): number {
    this.#owners.push(owner);
    return this.#kinds.push(kind) - 1;
  }

  /** Takes the effect of the next position. */
  add({ replaces, changes, reads, readsAll, stays }: Effect): void {
    if (replaces) for (const cell of replaces) this.#uses.push(cell * 4 + REPLACES);
    if (changes) for (const cell of changes) this.#uses.push(cell * 4 + CHANGES);
    if (reads) for (const cell of reads) this.#uses.push(cell * 4 + READS);
    this.#flags[this.#count] =
      (stays ? STAYS : 0) | (readsAll ? READS_BINDINGS : 0) | (readsAll === 'data' ? READS_DATA : 0);
    this.#ends[this.#count++] = this.#uses.length;
  }

  /**
   * A seek that ends beyond a call's lifetime gets the same state without the call. `ofContents` has, by object, the
   * lifetime of what it held at `start` in the parts that are written later. Calls before `start` last for ever.
   */
  *solve(start: number): Generator<void, { ofCalls: Uint32Array; ofContents: Map<number, number> }> {
    const uses = this.#uses;
    const lifetimes = new Uint32Array(this.#count).fill(FOREVER);
    const written = new Uint8Array(this.#kinds.length);
    const replacedAt = new Uint32Array(this.#kinds.length).fill(FOREVER);
    const neededUntil = replacedAt.slice();
    const readers = { image: new Readers(), binding: new Readers(), data: new Readers() };
    const lifetimeOf = (cell: number): number =>
      Math.max(neededUntil[cell], readers[this.#kinds[cell]].longestBefore(replacedAt[cell]));
    for (let position = this.#count - 1; position >= start; position--) {
      if (position % CALLS_PER_STEP === 0) yield;
      const [from, to, flags] = [this.#ends[position - 1] ?? 0, this.#ends[position], this.#flags[position]];
      let lifetime = flags & STAYS ? FOREVER : position + 1;
      for (let n = from; n < to; n++) {
        const cell = uses[n] >> 2;
        if ((uses[n] & 3) === READS) continue;
        lifetime = Math.max(lifetime, lifetimeOf(cell));
        written[cell] = 1;
      }
      for (let n = from; n < to; n++) {
        const cell = uses[n] >> 2;
        if ((uses[n] & 3) === REPLACES) replacedAt[cell] = neededUntil[cell] = position;
        else neededUntil[cell] = Math.max(neededUntil[cell], lifetime);
      }
      if (flags & READS_BINDINGS) readers.binding.add(position, lifetime);
      if (flags & READS_DATA) readers.data.add(position, lifetime);
      lifetimes[position] = lifetime;
    }
    const ofContents = new Map<number, number>();
    for (const [cell, owner] of this.#owners.entries()) {
      if (owner && written[cell]) ofContents.set(owner, Math.max(ofContents.get(owner) ?? 0, lifetimeOf(cell)));
    }
    return { ofCalls: lifetimes, ofContents };
  }
}
