import { deflateSync, strToU8, Zip, ZipDeflate, ZipPassThrough } from 'fflate';
import { FUNCTIONS } from '../api/functions.ts';
import { hashBytes } from './hash.ts';
import {
  CALLS_ENTRY,
  FORMAT_NAME,
  FORMAT_VERSION,
  MANIFEST_ENTRY,
  PAYLOAD_INDEX_ENTRY,
  packEntry,
  SNAPSHOT_ENTRY,
  STRINGS_ENTRY,
} from './layout.ts';
import type { Manifest } from './manifest.ts';
import type { PayloadPool, StringPool } from './pools.ts';
import type { StreamWriter } from './stream-writer.ts';

export interface CaptureParts {
  description: Omit<Manifest, 'format' | 'version' | 'functions' | 'checksums'>;
  snapshot: Pick<StreamWriter, 'chunks'>;
  calls: Pick<StreamWriter, 'chunks'>;
  strings: StringPool;
  payloads: PayloadPool;
}

const PACK_BYTES = 8 << 20;
const STEP_BYTES = 1 << 20;
const SAMPLE_BYTES = 1 << 13;
// A zip can't date an entry before 1980, where a page's faked clock may stand.
const ENTRY_DATE = '2000-01-01T12:00:00';

export const sizeOf = (pieces: Uint8Array[]): number => pieces.reduce((sum, piece) => sum + piece.length, 0);

export function join(pieces: Uint8Array[]): Uint8Array<ArrayBuffer> {
  const whole = new Uint8Array(sizeOf(pieces));
  let at = 0;
  for (const piece of pieces) {
    whole.set(piece, at);
    at += piece.length;
  }
  return whole;
}

/** Groups payloads into packs, each payload once and at a multiple of 8 bytes. */
function layOut(payloads: Uint8Array[]): { packs: Uint8Array[][]; index: Uint32Array } {
  const packs: Uint8Array[][] = [];
  const index = new Uint32Array(payloads.length * 3);
  const places = new Map<Uint8Array, number[]>();
  let used = 0;
  payloads.forEach((bytes, id) => {
    let place = places.get(bytes);
    if (!place) {
      if (packs.length === 0 || used + bytes.length > PACK_BYTES) {
        packs.push([]);
        used = 0;
      }
      const pack = packs[packs.length - 1];
      const padding = -used & 7;
      if (padding > 0) pack.push(new Uint8Array(padding));
      pack.push(bytes);
      place = [packs.length - 1, used + padding, bytes.length];
      places.set(bytes, place);
      used += padding + bytes.length;
    }
    index.set(place, id * 3);
  });
  return { packs, index };
}

/** Deflating noise takes the longest and saves nothing, so large entries are tried in a few places first. */
function worthDeflating(bytes: Uint8Array): boolean {
  if (bytes.length < STEP_BYTES) return true;
  const sample = join(
    [1, 3, 5, 7].map((eighth) => bytes.subarray((bytes.length >>> 3) * eighth).subarray(0, SAMPLE_BYTES)),
  );
  return deflateSync(sample, { level: 1 }).length < sample.length * 0.85;
}

/** Makes the file in small steps, and yields its progress in bytes after each, so that the caller can pause. */
export function* packCapture(parts: CaptureParts): Generator<{ done: number; total: number }, Uint8Array<ArrayBuffer>> {
  parts.payloads.merge();
  const { packs, index } = layOut(parts.payloads.payloads);
  const entries: [string, Uint8Array[]][] = [
    [STRINGS_ENTRY, [strToU8(JSON.stringify(parts.strings.list()))]],
    [SNAPSHOT_ENTRY, parts.snapshot.chunks()],
    [CALLS_ENTRY, parts.calls.chunks()],
    [PAYLOAD_INDEX_ENTRY, [new Uint8Array(index.buffer)]],
    ...packs.map((pieces, pack): [string, Uint8Array[]] => [packEntry(pack), pieces]),
  ];

  const output: Uint8Array[] = [];
  const zip = new Zip((error, chunk) => {
    if (error) throw error;
    output.push(chunk);
  });
  const begin = (name: string, bytes: Uint8Array): ZipDeflate | ZipPassThrough => {
    const entry = worthDeflating(bytes) ? new ZipDeflate(name, { level: 1 }) : new ZipPassThrough(name);
    entry.mtime = ENTRY_DATE;
    zip.add(entry);
    return entry;
  };

  const total = entries.reduce((sum, [, pieces]) => sum + sizeOf(pieces), 0);
  let done = 0;
  const checksums: Record<string, string> = {};
  for (const [name, pieces] of entries) {
    const bytes = pieces.length === 1 ? pieces[0] : join(pieces);
    checksums[name] = hashBytes(bytes);
    const entry = begin(name, bytes);
    for (let at = 0; at === 0 || at < bytes.length; at += STEP_BYTES) {
      const step = bytes.subarray(at, at + STEP_BYTES);
      entry.push(step, at + STEP_BYTES >= bytes.length);
      done += step.length;
      yield { done, total };
    }
  }

  const manifest: Manifest = {
    format: FORMAT_NAME,
    version: FORMAT_VERSION,
    ...parts.description,
    functions: FUNCTIONS.map(({ name, params, result }) => ({
      name,
      params: params.map(({ wire }) => wire),
      result: result?.wire,
    })),
    checksums,
  };
  const manifestBytes = strToU8(JSON.stringify(manifest));
  begin(MANIFEST_ENTRY, manifestBytes).push(manifestBytes, true);
  zip.end();
  return join(output);
}

/** For a caller that has no need to pause. */
export function runToEnd<Result>(steps: Generator<unknown, Result>): Result {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

export const packAtOnce = (parts: CaptureParts): Uint8Array<ArrayBuffer> => runToEnd(packCapture(parts));
