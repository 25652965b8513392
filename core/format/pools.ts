import { equalBytes, hashBytes } from './hash.ts';

/** The strings of a recording, each kept once. */
export class StringPool {
  readonly #ids = new Map<string, number>();

  add(text: string): number {
    let id = this.#ids.get(text);
    if (id === undefined) {
      id = this.#ids.size;
      this.#ids.set(text, id);
    }
    return id;
  }

  list(): string[] {
    return [...this.#ids.keys()];
  }
}

/** The large byte ranges of a recording. */
export class PayloadPool {
  /** By id. Equal payloads are the same array once `merge` has run. */
  readonly payloads: Uint8Array[] = [];
  readonly #byHash = new Map<string, Uint8Array>();
  #merged = 0;

  /** Takes the array over: the caller must not change it afterwards. */
  add(bytes: Uint8Array): number {
    return this.payloads.push(bytes) - 1;
  }

  /** Drops repeated payloads. It is a step of its own, so that the page's calls don't wait for the hashing. */
  merge(): void {
    for (; this.#merged < this.payloads.length; this.#merged++) {
      const bytes = this.payloads[this.#merged];
      const hash = hashBytes(bytes);
      const twin = this.#byHash.get(hash);
      if (!twin) this.#byHash.set(hash, bytes);
      else if (equalBytes(twin, bytes)) this.payloads[this.#merged] = twin;
    }
  }
}
