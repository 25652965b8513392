import { numbersOf } from '../../core/format/data-view.ts';
import type { Data } from '../../core/format/records.ts';
import type { Helper } from './helpers.ts';
import { floatLiteral, numberLiteral } from './literals.ts';
import { Names } from './names.ts';

/** An array of up to this many numbers is written out. */
const MOST_NUMBERS = 256;
const PLAIN_ARRAYS = /^(Int|Uint|Float(32|64))/;

/** What the statements of all contexts share: names, constants, helpers and large arrays. */
export class Script {
  readonly names = new Names();
  /** Enums that a context does not have as properties. */
  readonly constants = new Map<string, number>();
  readonly helpers = new Set<Helper>();
  /** The id of each element that holds an array. */
  readonly blocks = new Map<Uint8Array, string>();
  /** Equal payloads are one range of one buffer. */
  readonly #idsByRange = new Map<ArrayBufferLike, Map<string, string>>();

  use(helper: Helper): string {
    this.helpers.add(helper);
    return helper;
  }

  /** An expression for an array. With `isOutput`, only its type and size matter. */
  array(data: Pick<Data, 'type' | 'fromSequence' | 'bytes'>, isOutput = false): string {
    const { type, bytes } = data;
    const isZeros = bytes.length > 64 && bytes.every((byte) => byte === 0);
    const numbers = !isOutput && !isZeros && PLAIN_ARRAYS.test(type) && numbersOf(data, MOST_NUMBERS + 1);
    // Pages pack other data into floats, and a NaN's bits can't be written as a number.
    if (numbers && numbers.length <= MOST_NUMBERS && !numbers.some(Number.isNaN)) {
      const list = `[${numbers.map(type === 'Float32Array' ? floatLiteral : numberLiteral).join(', ')}]`;
      return data.fromSequence ? list : `new ${type}(${list})`;
    }
    const buffer =
      isOutput || isZeros ? `new ArrayBuffer(${bytes.length})` : `${this.use('bytes')}('${this.#idOf(bytes)}')`;
    // Older browsers lack Float16Array, and GL takes the same bits as a Uint16Array.
    return type === 'ArrayBuffer' ? buffer : `new ${type === 'Float16Array' ? 'Uint16Array' : type}(${buffer})`;
  }

  #idOf(bytes: Uint8Array): string {
    const ids = this.#idsByRange.get(bytes.buffer) ?? new Map<string, string>();
    this.#idsByRange.set(bytes.buffer, ids);
    const range = `${bytes.byteOffset}+${bytes.length}`;
    let id = ids.get(range);
    if (!id) {
      id = `data${this.blocks.size + 1}`;
      ids.set(range, id);
      this.blocks.set(bytes, id);
    }
    return id;
  }
}
