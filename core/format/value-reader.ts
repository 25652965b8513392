import { strToU8 } from 'fflate';
import type { Wire } from '../api/table/kinds.ts';
import { checkLimit, damaged } from './capture-error.ts';
import { JsonParts } from './json-parts.ts';
import {
  ARRAY_TYPES,
  DATA_FROM_SEQUENCE,
  DATA_HEAD_WORDS,
  DATA_IN_PAYLOAD,
  DATA_TYPE_MASK,
  ELEMENT_BYTES,
  IMAGE_WORDS,
  NO_PAYLOAD,
} from './layout.ts';
import { LIMITS } from './limits.ts';
import type { Payloads } from './payloads.ts';
import type { Data, Image, Json, Value } from './records.ts';

class StoredData implements Data {
  readonly type: Data['type'];
  readonly fromSequence: boolean;
  readonly start: number;
  readonly byteLength: number;
  readonly #words: Uint32Array;
  readonly #at: number;
  readonly #payloads: Payloads;

  constructor(words: Uint32Array, at: number, payloads: Payloads) {
    this.type = ARRAY_TYPES[words[at] & DATA_TYPE_MASK] as Data['type'];
    this.fromSequence = (words[at] & DATA_FROM_SEQUENCE) !== 0;
    this.start = words[at + 1];
    this.byteLength = words[at + 2];
    this.#words = words;
    this.#at = at;
    this.#payloads = payloads;
  }

  get bytes(): Uint8Array {
    const words = this.#words;
    const body = this.#at + DATA_HEAD_WORDS;
    if (words[this.#at] & DATA_IN_PAYLOAD) return this.#payloads.bytesOf(words[body]);
    return new Uint8Array(words.buffer, words.byteOffset + body * 4, this.byteLength);
  }
}

function checkDepth(value: Json, depth: number): void {
  if (typeof value !== 'object' || value === null) return;
  checkLimit('valueDepth', depth + 1);
  for (const item of Object.values(value)) checkDepth(item, depth + 1);
}

/** Reads the values of a call stream, one after another from `at`. */
export class ValueReader {
  at = 0;
  readonly #words: Uint32Array;
  readonly #view: DataView;
  readonly #strings: string[];
  readonly #payloads: Payloads;

  constructor(words: Uint32Array, strings: string[], payloads: Payloads) {
    this.#words = words;
    this.#view = new DataView(words.buffer, words.byteOffset, words.byteLength);
    this.#strings = strings;
    this.#payloads = payloads;
  }

  /** Steps over one value, and says whether all that it refers to exists. */
  check(wire: Wire): boolean {
    const words = this.#words;
    const at = this.at;
    this.at += this.#wordsOf(wire);
    switch (wire) {
      case 'string':
      case 'json':
        return words[at] < this.#strings.length;
      case 'data':
        return (
          words[at + 2] % ELEMENT_BYTES[words[at] & DATA_TYPE_MASK] === 0 &&
          (!(words[at] & DATA_IN_PAYLOAD) || this.#payloads.sizeOf(words[at + DATA_HEAD_WORDS]) === words[at + 2])
        );
      case 'image': {
        const payload = words[at + IMAGE_WORDS - 1];
        return words[at] < this.#strings.length && (payload === NO_PAYLOAD || payload < this.#payloads.count);
      }
      default:
        return true;
    }
  }

  read(wire: Wire): Value {
    const at = this.at;
    const word = this.#words[at];
    this.at += this.#wordsOf(wire);
    switch (wire) {
      case 'u32':
      case 'object':
        return word;
      case 'i32':
        return word | 0;
      case 'f32':
        return this.#view.getFloat32(at * 4, true);
      case 'f64':
        return this.#view.getFloat64(at * 4, true);
      case 'bool':
        return word !== 0;
      case 'string':
        return this.#strings[word];
      case 'json':
        return this.#json(word);
      case 'data':
        return word & DATA_TYPE_MASK ? new StoredData(this.#words, at, this.#payloads) : null;
      case 'image':
        return this.#image(at);
    }
  }

  #wordsOf(wire: Wire): number {
    if (wire === 'data') {
      const inPayload = this.#words[this.at] & DATA_IN_PAYLOAD;
      return DATA_HEAD_WORDS + (inPayload ? 1 : Math.ceil(this.#words[this.at + 2] / 4));
    }
    return wire === 'f64' ? 2 : wire === 'image' ? IMAGE_WORDS : 1;
  }

  #json(id: number): Json {
    if (this.#strings[id].length > LIMITS.jsonParts) new JsonParts().count(strToU8(this.#strings[id])).checkLimits();
    let value: Json;
    try {
      value = JSON.parse(this.#strings[id]);
    } catch {
      throw damaged(`string ${id} is not JSON`);
    }
    checkDepth(value, 0);
    return value;
  }

  #image(at: number): Image {
    const [source, width, height, depth, format, type, payload] = this.#words.subarray(at, at + IMAGE_WORDS);
    const payloads = this.#payloads;
    return {
      source: this.#strings[source],
      width,
      height,
      depth,
      format,
      type,
      get bytes(): Uint8Array | null {
        return payload === NO_PAYLOAD ? null : payloads.bytesOf(payload);
      },
    };
  }
}
