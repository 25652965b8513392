import { FUNCTIONS } from '../../core/api/functions.ts';
import { emit } from '../../core/format/emit.ts';
import {
  argumentCountOf,
  DATA_HEAD_WORDS,
  DATA_IN_PAYLOAD,
  functionOf,
  IMAGE_WORDS,
  lengthOf,
  NO_PAYLOAD,
} from '../../core/format/layout.ts';
import type { CaptureParts } from '../../core/format/pack.ts';
import type { Naming } from '../naming/naming.ts';
import { describeRecording } from './description.ts';
import { Frames } from './frames.ts';
import { PooledStream, type Segment } from './segment.ts';

/** Rewrites a strip's records in place, to use the pools of `into` and other ids for their contexts. */
function renumber(strip: PooledStream, into: PooledStream, contextIds: number[]): Uint8Array[] {
  const strings = strip.strings.entries().map((text) => into.strings.add(text));
  const payloads = strip.payloads.payloads.map((bytes) => into.payloads.add(bytes));
  const chunks = strip.stream.chunks();
  for (const { buffer, byteOffset, length } of chunks) {
    const words = new Uint32Array(buffer, byteOffset, length / 4);
    for (let record = 0; record < words.length; record += lengthOf(words[record])) {
      const { name, params, result } = FUNCTIONS[functionOf(words[record])];
      const count = argumentCountOf(words[record]);
      let at = record + 1;
      if (name === '@context') words[at] = contextIds[words[at]];
      for (let n = 0; n <= count; n++) {
        const wire = (n < count ? params[n] : result)?.wire;
        let size = wire === 'f64' ? 2 : wire === 'image' ? IMAGE_WORDS : 1;
        const inPayload = wire === 'data' && words[at] & DATA_IN_PAYLOAD;
        if (wire === 'data') size = DATA_HEAD_WORDS + (inPayload ? 1 : Math.ceil(words[at + 2] / 4));
        if (wire === 'string' || wire === 'json' || wire === 'image') words[at] = strings[words[at]];
        at += size;
        if (inPayload || (wire === 'image' && words[at - 1] !== NO_PAYLOAD)) words[at - 1] = payloads[words[at - 1]];
      }
    }
  }
  return chunks;
}

/** One capture from the first segment's snapshot and the calls of all. It uses the segments up. */
export function joinSegments(segments: Segment[], naming: Naming): CaptureParts {
  const [{ snapshot: whole, prologue, groups }] = segments;
  const watches = [...new Set(segments.flatMap((segment) => segment.watches))];
  for (const [id, watch] of watches.entries()) prologue.contextIds.set(watch, id);
  const opening = new PooledStream();
  for (const name of groups) emit(opening.stream, '@pushGroup', [name]);
  const chunks = renumber(opening, whole, []);
  const frames = new Frames();
  const labels = new Map<number, string>();
  let calls = 0;
  for (const segment of segments) {
    const contextIds = segment.watches.map((watch) => watches.indexOf(watch));
    chunks.push(...renumber(segment.calls, whole, contextIds));
    for (const [n, end] of segment.frameEnds.entries()) {
      if (end === 0) continue;
      frames.ends.push(calls + end);
      frames.times.push(segment.frameTimes[n]);
    }
    for (const [id, { name, ref }] of segment.objects) {
      const label = ref?.deref()?.name() ?? name;
      if (label !== undefined) labels.set(id, label);
    }
    const notes = segment === segments[0] ? [] : [...segment.prologue.notes.values()].slice(segment.snapshotNotes);
    for (const { context = -1, message } of notes) {
      const moved = message.replace(/(?<=at call )\d+/, (call) => String(calls + Number(call)));
      prologue.note(moved, segment.watches[context]);
    }
    calls += segment.callCount;
  }
  const { stream, strings, payloads } = whole;
  const description = {
    ...describeRecording({ watches, frames, calls, naming }, prologue, payloads),
    labels: [...labels],
  };
  return { description, snapshot: stream, calls: { chunks: () => chunks }, strings, payloads };
}
