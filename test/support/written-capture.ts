import { FUNCTIONS } from '../../core/api/functions.ts';
import { writeValue } from '../../core/format/emit.ts';
import { headerOf } from '../../core/format/layout.ts';
import { type CaptureParts, packCapture } from '../../core/format/pack.ts';
import { PayloadPool, StringPool } from '../../core/format/pools.ts';
import type { Data, TapeRecord } from '../../core/format/records.ts';
import { StreamWriter } from '../../core/format/stream-writer.ts';

export type Written = Omit<TapeRecord, 'context'>;

const LIMITS = `vertexAttributes textureUnits uniformBufferBindings uniformBufferAlignment feedbackBindings
  colorAttachments drawBuffers textureSize cubeMapSize volumeSize arrayLayers renderbufferSize samples viewportWidth
  viewportHeight`.split(/\s+/);

const CONTEXT = {
  api: 'webgl2',
  width: 4,
  height: 2,
  attributes: {
    alpha: true,
    depth: true,
    stencil: false,
    antialias: false,
    premultipliedAlpha: true,
    preserveDrawingBuffer: false,
    powerPreference: 'default',
  },
  limits: Object.fromEntries(LIMITS.map((name) => [name, 16])),
};

/** A recording of these records, all of one context and one frame. */
export function recordingOf(snapshot: Written[], calls: Written[], description = {}) {
  const strings = new StringPool();
  const payloads = new PayloadPool();
  const streamOf = (records: Written[]) => {
    const stream = new StreamWriter(strings, payloads);
    for (const { fn, args, result } of records) {
      stream.open(headerOf(FUNCTIONS.indexOf(fn), args.length));
      for (const [position, value] of args.entries()) writeValue(stream, fn.params[position].wire, value);
      if (fn.result) writeValue(stream, fn.result.wire, result);
      stream.close();
    }
    return stream;
  };
  return {
    snapshot: streamOf(snapshot),
    calls: streamOf(calls),
    strings,
    payloads,
    description: {
      recordedAt: '2000-01-01T00:00:00.000Z',
      page: { url: 'https://example.org/', title: '', userAgent: '' },
      contexts: [CONTEXT],
      frameEnds: [calls.filter(({ fn }) => fn.category !== 'event').length],
      labels: [],
      notes: [],
      ...description,
    } as CaptureParts['description'],
  };
}

export const writeCapture = (...args: Parameters<typeof recordingOf>) => packCapture(recordingOf(...args));

/** A call of `bufferData` with these bytes. */
export function upload(bytes: Uint8Array): Written {
  const [fn] = FUNCTIONS.filter(({ name }) => name === 'bufferData');
  const data: Data = { type: 'Uint8Array', fromSequence: false, start: 0, byteLength: bytes.length, bytes };
  return { fn, args: [0x8892, data, 0x88e4] };
}

/** Bytes that no zip can shrink, the same for the same seed. */
export function noise(length: number, seed: number) {
  const bytes = new Uint8Array(length);
  for (let at = 0, state = seed; at < length; at++) {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    bytes[at] = state >>> 24;
  }
  return bytes;
}
