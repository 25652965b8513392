import { strToU8 } from 'fflate';
import { FUNCTIONS } from '../api/functions.ts';
import { join, sizeOf } from './bytes.ts';
import { hashBytes } from './hash.ts';
import {
  CALLS_ENTRY,
  FORMAT_NAME,
  functionOf,
  lengthOf,
  MANIFEST_ENTRY,
  PAYLOAD_INDEX_ENTRY,
  packEntry,
  SNAPSHOT_ENTRY,
  STRINGS_ENTRY,
} from './layout.ts';
import type { Manifest } from './manifest.ts';
import type { PayloadPool, StringPool } from './pools.ts';
import type { StreamWriter } from './stream-writer.ts';
import { ZipWriter } from './zip-writer.ts';

export interface CaptureParts {
  description: Omit<Manifest, 'format' | 'version' | 'functions' | 'checksums'>;
  snapshot: Pick<StreamWriter, 'chunks'>;
  calls: Pick<StreamWriter, 'chunks'>;
  strings: StringPool;
  payloads: PayloadPool;
}

const PACK_BYTES = 8 << 20;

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

const OF_VERSION_2 = FUNCTIONS.map(({ name }) => ['@subject', '@undrawn', '@layerPicture'].includes(name));

/** A gltape that knows only version 1 takes any other event for damage. A capture with none stays readable by it. */
function versionFor(calls: Uint8Array[]): number {
  for (const { buffer, byteOffset, byteLength } of calls) {
    const view = new DataView(buffer, byteOffset, byteLength);
    for (let at = 0; at + 4 <= byteLength; at += (lengthOf(view.getUint32(at, true)) || 1) * 4)
      if (OF_VERSION_2[functionOf(view.getUint32(at, true))]) return 2;
  }
  return 1;
}

/** Hears how many bytes are done. It may give a promise to pause the packing, or throw to end it. */
export type PackProgress = (progress: { done: number; total: number }) => unknown;

export async function packCapture(parts: CaptureParts, onProgress?: PackProgress): Promise<Uint8Array<ArrayBuffer>> {
  parts.payloads.merge();
  const { packs, index } = layOut(parts.payloads.payloads);
  const entries: [string, Uint8Array[]][] = [
    [STRINGS_ENTRY, [strToU8(JSON.stringify(parts.strings.list()))]],
    [SNAPSHOT_ENTRY, parts.snapshot.chunks()],
    [CALLS_ENTRY, parts.calls.chunks()],
    [PAYLOAD_INDEX_ENTRY, [new Uint8Array(index.buffer)]],
    ...packs.map((pieces, pack): [string, Uint8Array[]] => [packEntry(pack), pieces]),
  ];

  const zip = new ZipWriter();
  const total = entries.reduce((sum, [, pieces]) => sum + sizeOf(pieces), 0);
  let done = 0;
  const advance = (count: number): unknown => {
    done += count;
    return onProgress?.({ done, total });
  };
  const checksums: Record<string, string> = {};
  for (const [name, pieces] of entries) {
    const bytes = pieces.length === 1 ? pieces[0] : join(pieces);
    checksums[name] = hashBytes(bytes);
    await zip.add(name, bytes, pieces, advance);
  }

  const manifest: Manifest = {
    format: FORMAT_NAME,
    version: versionFor(parts.calls.chunks()),
    ...parts.description,
    functions: FUNCTIONS.map(({ name, params, result }) => ({
      name,
      params: params.map(({ wire }) => wire),
      result: result?.wire,
    })),
    checksums,
  };
  const manifestBytes = strToU8(JSON.stringify(manifest));
  await zip.add(MANIFEST_ENTRY, manifestBytes, [manifestBytes], () => {});
  return zip.finish();
}
