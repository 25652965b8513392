import { checkLimit, damaged } from './capture-error.ts';
import { PAYLOAD_INDEX_ENTRY, packEntry } from './layout.ts';

/** A capture's payloads. A pack is unpacked when it is first needed. */
export class Payloads {
  readonly #read: (entry: string) => Uint8Array;
  readonly #index: Uint32Array;
  readonly #packs = new Map<number, Uint8Array>();

  constructor(read: (entry: string) => Uint8Array, sizeOfEntry: (entry: string) => number | undefined) {
    this.#read = read;
    checkLimit('payloads', (sizeOfEntry(PAYLOAD_INDEX_ENTRY) ?? 0) / 12);
    const index = read(PAYLOAD_INDEX_ENTRY);
    if (index.length % 12 !== 0) throw damaged('its payload index is cut short');
    this.#index = new Uint32Array(index.buffer, index.byteOffset, index.length / 4);
    const ends = new Map<number, number>();
    for (let id = 0; id < this.count; id++) {
      const [pack, offset, length] = this.#place(id);
      ends.set(pack, Math.max(ends.get(pack) ?? 0, offset + length));
      if (offset + length > (sizeOfEntry(packEntry(pack)) ?? -1)) throw damaged(`payload ${id} is missing`);
    }
    for (const [pack, end] of ends) {
      if ((sizeOfEntry(packEntry(pack)) ?? 0) >= end + 8)
        throw damaged(`${packEntry(pack)} is longer than its payloads`);
    }
  }

  get count(): number {
    return this.#index.length / 3;
  }

  /** Undefined when there is no such payload. */
  sizeOf(id: number): number | undefined {
    return this.#index[id * 3 + 2];
  }

  bytesOf(id: number): Uint8Array {
    const [pack, offset, length] = this.#place(id);
    let bytes = this.#packs.get(pack);
    if (!bytes) {
      bytes = this.#read(packEntry(pack));
      this.#packs.set(pack, bytes);
    }
    return bytes.subarray(offset, offset + length);
  }

  /** Unpacks everything now, so that damage is reported here and not in the middle of other work. */
  unpackAll(): void {
    for (let id = 0; id < this.count; id++) this.bytesOf(id);
  }

  #place(id: number): Uint32Array {
    return this.#index.subarray(id * 3, id * 3 + 3);
  }
}
