import { type Capture, SNAPSHOT } from '../../core/format/capture.ts';
import type { Data, TapeRecord } from '../../core/format/records.ts';
import type { ContextState } from '../../core/state/model/context-state.ts';
import type { BufferObject } from '../../core/state/model/objects.ts';
import { transferByteLength } from '../../core/state/model/pixel-layout.ts';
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
  const source = !isGpuWrite(write) && tape.recordAt(write.position).args[write.kind === 'bufferData' ? 1 : 2];
  return typeof source === 'object' && source && !(source as Data).fromSequence ? (source as Data) : undefined;
}

type Extent = Pick<BufferWrite, 'kind' | 'offset' | 'length'>;

function extentOf({ fn, args }: TapeRecord, buffer: BufferObject, state: ContextState): Extent | undefined {
  const numbers = args as number[];
  if (fn.category === 'draw') {
    const { offset = 0, size = 0 } = state.feedback.value.buffers.find((range) => range.buffer === buffer) ?? {};
    return { kind: 'feedback', offset, length: Math.max(0, Math.min(size || Infinity, buffer.byteLength - offset)) };
  }
  switch (fn.name) {
    case 'bufferData':
      return { kind: fn.name, offset: 0, length: buffer.byteLength };
    case 'bufferSubData':
      return { kind: fn.name, offset: numbers[1], length: (args[2] as Data).byteLength };
    case 'copyBufferSubData':
      return { kind: fn.name, offset: numbers[3], length: numbers[4] };
    case 'readPixels': {
      const [, , width, height, format, type, offset] = numbers;
      const length = transferByteLength(state, 'pack', width, height, 1, format, type);
      const fits = typeof offset === 'number' && offset >= 0 && offset + length <= buffer.byteLength;
      return fits ? { kind: fn.name, offset, length } : undefined;
    }
    default:
      return undefined;
  }
}

export function bufferHistoryOf(capture: Capture): BufferHistory {
  const { tape } = capture;
  const history: BufferHistory = new Map();
  let position = 0;
  const cursor = new StateCursor(capture, (object) => {
    if (object.kind !== 'buffer' || !object.owner) return;
    const extent = extentOf(tape.recordAt(position), object, object.owner);
    if (!extent) return;
    const writes = history.get(object.id) ?? [];
    history.set(object.id, writes);
    const call = position < tape.snapshotLength ? SNAPSHOT : capture.callAt(position);
    writes.push({ ...extent, call, position, byteLength: object.byteLength });
  }).withoutUniforms();
  for (; position < tape.length; position++) cursor.seekPosition(position + 1);
  return history;
}
