import { argument } from '../../core/api/arguments.ts';
import { cached } from '../../core/collections/cached.ts';
import { effectOf } from '../../core/effects/effect-of.ts';
import { type Capture, SNAPSHOT } from '../../core/format/capture.ts';
import type { Data } from '../../core/format/records.ts';
import { StateCursor } from '../../core/state/state-cursor.ts';

/** A call that GL accepted, and that changed a buffer's bytes. */
export interface BufferWrite {
  /** `SNAPSHOT` for what the buffer held when the capture began. */
  call: number;
  position: number;
  kind: 'bufferData' | 'bufferSubData' | 'copyBufferSubData' | 'readPixels' | 'feedback';
  offset: number;
  /** For transform feedback, the whole range that was bound. */
  length: number;
  /** The buffer's size after the write. */
  byteLength: number;
}

/** The writes to each buffer in order, by id. */
export type BufferHistory = Map<number, BufferWrite[]>;

export const isGpuWrite = ({ kind }: BufferWrite): boolean => kind !== 'bufferData' && kind !== 'bufferSubData';

/** What an upload gave; undefined for any other write, and for one that only sets a size. */
export function dataOfWrite({ tape }: Capture, write: BufferWrite): Data | undefined {
  const source = !isGpuWrite(write) && argument<Data | null | undefined>(tape.recordAt(write.position), 'srcData');
  return source && !source.fromSequence ? source : undefined;
}

export function bufferHistoryOf(capture: Capture): BufferHistory {
  const { tape } = capture;
  const history: BufferHistory = new Map();
  let position = 0;
  // The state model tells of a buffer only once it has taken the call, which leaves the bindings as they were.
  const cursor: StateCursor = new StateCursor(capture, (object) => {
    if (object.kind !== 'buffer' || !object.owner) return;
    const record = tape.recordAt(position);
    const write = effectOf(record, cursor).writes.find(
      ({ resource }) => resource.kind === 'bytes' && resource.object === object.id,
    );
    if (!write) return;
    const { byteLength } = object;
    const { offset, length } = write.range ?? { offset: 0, length: byteLength };
    if (record.fn.coreName === 'readPixels' && (offset < 0 || offset + length > byteLength)) return;
    const kind = record.fn.category === 'draw' ? 'feedback' : (record.fn.coreName as BufferWrite['kind']);
    const call = position < tape.snapshotLength ? SNAPSHOT : capture.callAt(position);
    cached(history, object.id, () => []).push({ kind, offset, length, call, position, byteLength });
  }).withoutUniforms();
  for (; position < tape.length; position++) cursor.seekPosition(position + 1);
  return history;
}
