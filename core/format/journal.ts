// A journal is a recording as a stream of bytes that only grows, so that it can leave a page before the recording ends.
// Each entry is the length of its header, the header as JSON, and the bytes that are new since the entry before.
import { strFromU8, strToU8 } from 'fflate';
import { join, sizeOf } from './bytes.ts';
import type { CaptureParts } from './pack.ts';
import { LateString, PayloadPool, StringPool } from './pools.ts';

type Description = CaptureParts['description'];

interface Header {
  /** What came before was another recording. */
  isFirst: boolean;
  snapshotBytes: number;
  callBytes: number;
  strings: (string | LateString)[];
  /** The new text of late strings that came before, by id. */
  rewritten: [number, string][];
  /** The size of each new payload, or the complement of the id of an equal one. */
  payloads: number[];
  keptFrames: number;
  frameEnds: number[];
  frameTimes?: Description['frameTimes'];
  /** Left out when it has not changed. */
  description?: Omit<Description, 'frameEnds' | 'frameTimes' | 'recordedAt'>;
  recordedAt: string;
}

function bytesAfter(chunks: Uint8Array[], count: number): Uint8Array[] {
  let start = 0;
  return chunks.map((chunk) => {
    start += chunk.length;
    return chunk.subarray(Math.max(0, count - (start - chunk.length)));
  });
}

/** Follows one recording. */
export class JournalWriter {
  #snapshotBytes = 0;
  #callBytes = 0;
  #strings = 0;
  #payloads = 0;
  #frameEnds: number[] = [];
  #description = '';
  /** What was last sent of each late string, by id. */
  readonly #lateTexts = new Map<number, string>();
  readonly #payloadIds = new Map<Uint8Array, number>();

  /** The entry that brings a reader up to `parts`. Its pieces are views of the recording. */
  next(parts: CaptureParts): Uint8Array[] {
    const { frameEnds, frameTimes, recordedAt, ...description } = parts.description;
    const descriptionText = JSON.stringify(description);
    const snapshot = bytesAfter(parts.snapshot.chunks(), this.#snapshotBytes);
    const calls = bytesAfter(parts.calls.chunks(), this.#callBytes);
    parts.payloads.merge();
    const newPayloads: Uint8Array[] = [];
    const payloads = parts.payloads.payloads.slice(this.#payloads).map((bytes, n) => {
      const twin = this.#payloadIds.get(bytes);
      if (twin !== undefined) return ~twin;
      this.#payloadIds.set(bytes, this.#payloads + n);
      newPayloads.push(bytes);
      return bytes.length;
    });
    let keptFrames = 0;
    while (keptFrames < frameEnds.length && frameEnds[keptFrames] === this.#frameEnds[keptFrames]) keptFrames++;
    // The last frame that was sent may have been under way, with times that have grown since.
    keptFrames = Math.min(keptFrames, Math.max(0, this.#frameEnds.length - 1));
    const strings = parts.strings.entries();
    const header: Header = {
      isFirst: this.#description === '',
      snapshotBytes: sizeOf(snapshot),
      callBytes: sizeOf(calls),
      strings: strings.slice(this.#strings),
      rewritten: this.#rewritten(strings),
      payloads,
      keptFrames,
      frameEnds: frameEnds.slice(keptFrames),
      frameTimes: frameTimes?.slice(keptFrames),
      description: descriptionText === this.#description ? undefined : description,
      recordedAt,
    };
    this.#snapshotBytes += header.snapshotBytes;
    this.#callBytes += header.callBytes;
    this.#strings += header.strings.length;
    this.#payloads += payloads.length;
    this.#frameEnds = frameEnds;
    this.#description = descriptionText;
    const text = strToU8(JSON.stringify(header));
    return [new Uint8Array(Uint32Array.of(text.length).buffer), text, ...snapshot, ...calls, ...newPayloads];
  }

  #rewritten(strings: (string | LateString)[]): Header['rewritten'] {
    const changed: Header['rewritten'] = [];
    for (const [id, entry] of strings.entries()) {
      if (typeof entry === 'string') continue;
      if ((this.#lateTexts.get(id) ?? entry.text) !== entry.text) changed.push([id, entry.text]);
      this.#lateTexts.set(id, entry.text);
    }
    return changed;
  }
}

function* entriesOf(journal: Uint8Array): Generator<[Header, (size: number) => Uint8Array]> {
  const view = new DataView(journal.buffer, journal.byteOffset, journal.byteLength);
  let at = 0;
  const take = (size: number): Uint8Array => {
    at += size;
    return journal.subarray(at - size, at);
  };
  while (at + 4 <= journal.length) {
    const headerBytes = view.getUint32(at, true);
    at += 4;
    if (at + headerBytes > journal.length) return;
    const header: Header = JSON.parse(strFromU8(take(headerBytes)));
    const sizes = [header.snapshotBytes, header.callBytes, ...header.payloads.filter((size) => size > 0)];
    if (sizes.some((size) => !(size >= 0)) || sizes.reduce((sum, size) => sum + size, at) > journal.length) return;
    yield [header, take];
  }
}

const streamOf = (chunks: Uint8Array[]) => ({ written: chunks, chunks: () => chunks });
const emptyParts = () => ({
  snapshot: streamOf([]),
  calls: streamOf([]),
  strings: new StringPool(),
  payloads: new PayloadPool(),
});

/** The recording as of the last whole entry, if there is one. Only opening the packed file checks what it holds. */
export function readJournal(pieces: Uint8Array[]): CaptureParts | undefined {
  let parts = emptyParts();
  let description: Description | undefined;
  const frameEnds: number[] = [];
  const frameTimes: Description['frameTimes'] = [];
  const late = new Map<number, LateString>();
  for (const [header, take] of entriesOf(join(pieces))) {
    if (header.isFirst) parts = emptyParts();
    const { snapshot, calls, strings, payloads } = parts;
    snapshot.written.push(take(header.snapshotBytes));
    calls.written.push(take(header.callBytes));
    for (const entry of header.strings) {
      const added = typeof entry === 'string' ? entry : new LateString(entry.text);
      const id = strings.add(added);
      if (typeof added !== 'string') late.set(id, added);
    }
    for (const [id, text] of header.rewritten) Object.assign(late.get(id) ?? {}, { text });
    for (const size of header.payloads) payloads.add(size < 0 ? payloads.payloads[~size] : take(size));
    frameEnds.splice(header.keptFrames, frameEnds.length, ...header.frameEnds);
    frameTimes.splice(header.keptFrames, frameTimes.length, ...(header.frameTimes ?? []));
    const described = header.description ?? description;
    description = described && {
      ...described,
      frameEnds,
      ...(header.frameTimes && { frameTimes }),
      recordedAt: header.recordedAt,
    };
  }
  return description && { ...parts, description };
}
