// Values as bytes, between the command and its browser. JSON would lose typed arrays, NaN, -0 and undefined.

const VIEWS = {
  Int8Array,
  Uint8Array,
  Uint8ClampedArray,
  Int16Array,
  Uint16Array,
  Int32Array,
  Uint32Array,
  Float32Array,
  Float64Array,
};
const CONSTANTS: unknown[] = [undefined, null, false, true];

/** A value is a run of 32-bit words. The first has its tag in the low bits, and a small number in the rest. */
const TAG = { constant: 0, small: 1, single: 2, double: 3, string: 4, array: 5, record: 6, other: 7 };
const TAG_BITS = 3;
const SMALL_LIMIT = 2 ** (32 - TAG_BITS);

/** What the words refer to by number. It travels as JSON. */
interface Tables {
  words: number;
  strings: string[];
  keys: string[][];
}

const double = new Float64Array(1);
const single = new Float32Array(double.buffer, 0, 1);
const bits = new Uint32Array(double.buffer);

/** The parts of one message. Typed arrays are not copied. */
export function encode(root: unknown): Uint8Array<ArrayBuffer>[] {
  let words = new Uint32Array(1024);
  let length = 0;
  const strings: string[] = [];
  const keys: string[][] = [];
  const keysByFirst = new Map<string, number[]>();
  const views: ArrayBufferView[] = [];

  function push(word: number): void {
    if (length === words.length) {
      const grown = new Uint32Array(length * 2);
      grown.set(words);
      words = grown;
    }
    words[length++] = word;
  }
  const tag = (kind: number, small = 0): void => push((small << TAG_BITS) | kind);

  function writeNumber(value: number): void {
    const isSmall = Object.is(value, value >>> 0) && value < SMALL_LIMIT;
    const isSingle = Math.fround(value) === value;
    tag(isSmall ? TAG.small : isSingle ? TAG.single : TAG.double, isSmall ? value : 0);
    if (isSmall) return;
    (isSingle ? single : double)[0] = value;
    push(bits[0]);
    if (!isSingle) push(bits[1]);
  }

  function writeRecord(record: Record<string, unknown>): void {
    const own = Object.keys(record);
    const alike = keysByFirst.get(own[0]) ?? [];
    let known = alike.find((id) => keys[id].length === own.length && keys[id].every((key, n) => key === own[n]));
    if (known === undefined) {
      known = keys.push(own) - 1;
      keysByFirst.set(own[0], [...alike, known]);
    }
    tag(TAG.record, known);
    for (const key of own) write(record[key]);
  }

  function write(value: unknown): void {
    if (typeof value === 'number') writeNumber(value);
    else if (typeof value === 'string') tag(TAG.string, strings.push(value) - 1);
    else if (Array.isArray(value)) {
      tag(TAG.array, value.length);
      for (const item of value) write(item);
    } else if (CONSTANTS.includes(value)) tag(TAG.constant, CONSTANTS.indexOf(value));
    else if (Object.getPrototypeOf(value) === Object.prototype) writeRecord(value as Record<string, unknown>);
    else {
      const kind = Object.prototype.toString.call(value).slice('[object '.length, -1);
      const isView = Object.hasOwn(VIEWS, kind);
      if (!isView && kind !== 'Map' && kind !== 'Set')
        throw new TypeError(`A ${kind} that is no plain data can't be sent.`);
      tag(TAG.other, strings.push(kind) - 1);
      if (isView) views.push(value as ArrayBufferView);
      write(isView ? (value as ArrayBufferView).byteLength : [...(value as Iterable<unknown>)]);
    }
  }

  write(root);
  const tables = new TextEncoder().encode(JSON.stringify({ words: length, strings, keys } satisfies Tables));
  return [Uint32Array.of(tables.length), tables, words.subarray(0, length), ...views].map(
    ({ buffer, byteOffset, byteLength }) => new Uint8Array(buffer as ArrayBuffer, byteOffset, byteLength),
  );
}

export function decode(message: Uint8Array): unknown {
  let taken = 0;
  // A copy, so that each array is aligned and has a buffer to itself.
  const take = (bytes: number): ArrayBuffer => {
    taken += bytes;
    return new Uint8Array(message.subarray(taken - bytes, taken)).buffer;
  };
  const tables: Tables = JSON.parse(new TextDecoder().decode(take(new Uint32Array(take(4))[0])));
  const words = new Uint32Array(take(tables.words * 4));
  let at = 0;

  function readOther(kind: string): unknown {
    if (kind === 'Map') return new Map(read() as [unknown, unknown][]);
    if (kind === 'Set') return new Set(read() as unknown[]);
    return new VIEWS[kind as keyof typeof VIEWS](take(read() as number));
  }

  function read(): unknown {
    const word = words[at++];
    const small = word >>> TAG_BITS;
    switch (word & (2 ** TAG_BITS - 1)) {
      case TAG.constant:
        return CONSTANTS[small];
      case TAG.small:
        return small;
      case TAG.single:
        bits[0] = words[at++];
        return single[0];
      case TAG.double:
        bits[0] = words[at++];
        bits[1] = words[at++];
        return double[0];
      case TAG.string:
        return tables.strings[small];
      case TAG.array: {
        const items = new Array(small);
        for (let n = 0; n < small; n++) items[n] = read();
        return items;
      }
      case TAG.record: {
        let record: Record<string, unknown> = {};
        for (const key of tables.keys[small]) {
          // Assigning to this key would set the prototype.
          if (key === '__proto__') record = { ...record, [key]: read() };
          else record[key] = read();
        }
        return record;
      }
      default:
        return readOther(tables.strings[small]);
    }
  }
  return read();
}
