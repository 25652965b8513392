// The numbers and names of the file format; docs/format.md explains them.

export const FORMAT_NAME = 'gltape';
/** The newest. A file has the oldest version that can hold it. */
export const FORMAT_VERSION = 2;

export const MANIFEST_ENTRY = 'manifest.json';
export const STRINGS_ENTRY = 'strings.json';
export const SNAPSHOT_ENTRY = 'snapshot.bin';
export const CALLS_ENTRY = 'calls.bin';
export const PAYLOAD_INDEX_ENTRY = 'payloads/index.bin';
export const packEntry = (pack: number): string => `payloads/${pack}.bin`;

/** A record's first word holds the function (12 bits), its argument count (4) and the record's words (16). */
export const headerOf = (fn: number, argumentCount: number): number => fn | (argumentCount << 12);
export const functionOf = (header: number): number => header & 0xfff;
export const argumentCountOf = (header: number): number => (header >>> 12) & 0xf;
export const lengthOf = (header: number): number => header >>> 16;

export const ARRAY_TYPES = [
  'null',
  'Int8Array',
  'Uint8Array',
  'Uint8ClampedArray',
  'Int16Array',
  'Uint16Array',
  'Int32Array',
  'Uint32Array',
  'Float16Array',
  'Float32Array',
  'Float64Array',
  'BigInt64Array',
  'BigUint64Array',
  'DataView',
  'ArrayBuffer',
] as const;
export type ArrayType = (typeof ARRAY_TYPES)[number];
/** Bytes in one element, by position in `ARRAY_TYPES`. */
export const ELEMENT_BYTES: readonly number[] = [1, 1, 1, 1, 2, 2, 4, 4, 2, 4, 8, 8, 8, 1, 1];

export const DATA_TYPE_MASK = 0xff;
export const DATA_IN_PAYLOAD = 0x100;
export const DATA_FROM_SEQUENCE = 0x200;
export const DATA_HEAD_WORDS = 3;
export const IMAGE_WORDS = 7;
export const NO_PAYLOAD = 0xffffffff;

/** A `data` value's start is kept in one word, though a 64-bit WebAssembly heap can be longer. */
export const START_MODULUS = 2 ** 32;
