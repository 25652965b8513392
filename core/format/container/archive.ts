import { Inflate, strFromU8 } from 'fflate';
import { runToEnd, type Steps } from '../../steps/steps.ts';
import { CaptureError, checkLimit, damaged, quoted } from '../capture-error.ts';
import type { Entry } from './directory.ts';

/** Deflate can't shrink data by more than this. */
const MAX_DEFLATE_RATIO = 1032;
export const STEP_BYTES = 32 << 10;
const [STORED, DEFLATED] = [0, 8];

/** Sees all that is unpacked so far, and throws if that is already wrong. */
export type Inspector = (start: Uint8Array) => void;

/** It stops as soon as the entry proves longer than it says. */
export function* unpack({ name, packed, method, isEncrypted, size }: Entry, inspect?: Inspector): Steps<Uint8Array> {
  if (isEncrypted) throw new CaptureError('This zip archive is locked with a password, so unpack it first.');
  if (method !== STORED && method !== DEFLATED)
    throw new CaptureError('This zip archive uses a rare kind of compression, so unpack it first.');
  checkLimit('entryBytes', size);
  const broken = (): Error => damaged(`${quoted(name)} can't be unpacked`);
  if (method === STORED ? size !== packed.length : size > packed.length * MAX_DEFLATE_RATIO) throw broken();
  // Typed views need an aligned start, and a Node buffer's `slice` would not copy.
  if (method === STORED)
    return packed.byteOffset % 8 === 0
      ? new Uint8Array(packed.buffer, packed.byteOffset, size)
      : new Uint8Array(packed);

  const bytes = new Uint8Array(size);
  let filled = 0;
  const inflate = new Inflate((piece) => {
    bytes.set(piece, filled);
    filled += piece.length;
  });
  for (let at = 0; at < packed.length; at += STEP_BYTES) {
    yield at / packed.length;
    try {
      inflate.push(packed.subarray(at, at + STEP_BYTES), at + STEP_BYTES >= packed.length);
    } catch {
      throw broken();
    }
    if (filled < size) inspect?.(bytes.subarray(0, filled));
  }
  if (filled < size) throw broken();
  return bytes;
}

/** A capture's entries, unpacked on demand. */
export class Archive {
  readonly #entries = new Map<string, Entry>();

  constructor(entries: Entry[]) {
    for (const entry of entries) {
      if (this.#entries.has(entry.name)) throw damaged(`${quoted(entry.name)} is in it twice`);
      checkLimit('entryBytes', entry.size);
      this.#entries.set(entry.name, entry);
    }
    checkLimit(
      'unpackedBytes',
      entries.reduce((sum, { size }) => sum + size, 0),
    );
  }

  /** Unpacked. Undefined for an entry that is missing. */
  sizeOf(name: string): number | undefined {
    return this.#entries.get(name)?.size;
  }

  read(name: string, inspect?: Inspector): Uint8Array {
    return runToEnd(this.readInSteps(name, inspect));
  }

  readInSteps(name: string, inspect?: Inspector): Steps<Uint8Array> {
    const entry = this.#entries.get(name);
    if (!entry) throw damaged(`${name} is missing`);
    return unpack(entry, inspect);
  }
}

export function parseJson(bytes: Uint8Array): unknown {
  try {
    return JSON.parse(strFromU8(bytes));
  } catch {
    return undefined;
  }
}
