import { equalBytes, hashBytes } from './hash.ts';

export const PAGE_BYTES = 4096;
/** A smaller array comes out of memory that is in use already. */
const SMALLEST_SPARE_BYTES = 1 << 16;

/** A string that has its place in a recording before its text is final. */
export class LateString {
  text: string;

  constructor(text: string) {
    this.text = text;
  }
}

/** The strings of a recording, each kept once. */
export class StringPool {
  readonly #ids = new Map<string | LateString, number>();

  add(text: string | LateString): number {
    let id = this.#ids.get(text);
    if (id === undefined) {
      id = this.#ids.size;
      this.#ids.set(text, id);
    }
    return id;
  }

  /** By id. */
  entries(): (string | LateString)[] {
    return [...this.#ids.keys()];
  }

  list(): string[] {
    return this.entries().map((entry) => (typeof entry === 'string' ? entry : entry.text));
  }
}

/** The large byte ranges of a recording. */
export class PayloadPool {
  /** By id. Equal payloads are the same array once `merge` has run. */
  readonly payloads: Uint8Array[] = [];
  readonly #byHash = new Map<string, Uint8Array>();
  /** Without the repeats that `merge` has dropped. */
  bytes = 0;
  /** Those of the streams that use this pool. */
  streamBytes = 0;
  /** Runs when either has grown. */
  onGrowth: (() => void) | undefined;
  #merged = 0;
  /** The sizes that `copyOf` was asked for since the last `prepare`, and before it. */
  readonly #sizes: number[] = [];
  #earlierSizes = new Set<number>();
  #spares = new Map<number, Uint8Array[]>();

  /** Takes the array over: the caller must not change it afterwards. */
  add(bytes: Uint8Array): number {
    this.bytes += bytes.length;
    this.onGrowth?.();
    return this.payloads.push(bytes) - 1;
  }

  copyOf(bytes: Uint8Array): Uint8Array {
    if (bytes.length < SMALLEST_SPARE_BYTES) return bytes.slice();
    this.#sizes.push(bytes.length);
    const spare = this.#spares.get(bytes.length)?.pop();
    spare?.set(bytes);
    return spare ?? bytes.slice();
  }

  /** Readies an array for each upload of a size that has come twice running, as a page that streams will ask again. */
  prepare(): void {
    const spares = new Map<number, Uint8Array[]>();
    for (const size of this.#sizes) {
      if (!this.#earlierSizes.has(size)) continue;
      const spare = new Uint8Array(size);
      for (let at = 0; at < size; at += PAGE_BYTES) spare[at] = 0;
      if (!spares.get(size)?.push(spare)) spares.set(size, [spare]);
    }
    this.#spares = spares;
    this.#earlierSizes = new Set(this.#sizes.splice(0));
  }

  /** Drops repeated payloads. It is a step of its own, so that the page's calls don't wait for the hashing. */
  merge(): void {
    for (; this.#merged < this.payloads.length; this.#merged++) {
      const bytes = this.payloads[this.#merged];
      const hash = hashBytes(bytes);
      const twin = this.#byHash.get(hash);
      if (!twin) this.#byHash.set(hash, bytes);
      else if (equalBytes(twin, bytes)) {
        this.payloads[this.#merged] = twin;
        this.bytes -= bytes.length;
      }
    }
  }
}
