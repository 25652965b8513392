import { firstIndex } from '../../core/collections/first-index.ts';

export const FOREVER = 0xffffffff;

/** From the kind that most calls read without naming a cell, to the kind that the fewest do. */
const CELL_KINDS = ['binding', 'data', 'image'] as const;
export type CellKind = (typeof CELL_KINDS)[number];

/** What one call does to the cells, which are the pieces of a context's state. */
export interface CellUse {
  /** It leaves nothing of what these held. */
  replaces?: number[];
  /** It reads these and writes a part of them. */
  changes?: number[];
  reads?: number[];
  /** It reads every cell of this kind, and of the kinds before it in `CELL_KINDS`. */
  readsAll?: CellKind;
  /** It also does something that no cell stands for. */
  stays?: boolean;
}

const [REPLACES, CHANGES, READS] = [0, 1, 2];
/** A call's other flags count the kinds that it reads whole. */
const STAYS = 4;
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

  /** Takes what the next position does. */
  add({ replaces, changes, reads, readsAll, stays }: CellUse): void {
    if (replaces) for (const cell of replaces) this.#uses.push(cell * 4 + REPLACES);
    if (changes) for (const cell of changes) this.#uses.push(cell * 4 + CHANGES);
    if (reads) for (const cell of reads) this.#uses.push(cell * 4 + READS);
    this.#flags[this.#count] = (stays ? STAYS : 0) | (readsAll ? CELL_KINDS.indexOf(readsAll) + 1 : 0);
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
      for (let kind = 0; kind < (flags & ~STAYS); kind++) readers[CELL_KINDS[kind]].add(position, lifetime);
      lifetimes[position] = lifetime;
    }
    const ofContents = new Map<number, number>();
    for (const [cell, owner] of this.#owners.entries()) {
      if (owner && written[cell]) ofContents.set(owner, Math.max(ofContents.get(owner) ?? 0, lifetimeOf(cell)));
    }
    return { ofCalls: lifetimes, ofContents };
  }
}
