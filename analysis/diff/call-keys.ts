import { argument } from '../../core/api/arguments.ts';
import type { GlFunction } from '../../core/api/functions.ts';
import * as GL from '../../core/api/gl.ts';
import type { Capture } from '../../core/format/capture.ts';
import { offsetWithin } from '../../core/format/data-view.ts';
import { hashBytes } from '../../core/format/hash.ts';
import type { Data, Image, TapeRecord } from '../../core/format/records.ts';
import { isSameOnAnyDriver } from './tolerance.ts';

/** How often a page polls depends on the machine's speed. */
const POLLS: GlFunction['coreName'][] = ['clientWaitSync', 'getSyncParameter', 'getQueryParameter'];
const POLLED_PARAMETERS: unknown[] = [GL.COMPLETION_STATUS_KHR, GL.GPU_DISJOINT_EXT, GL.TIMESTAMP_EXT];

const isPoll = (record: TapeRecord): boolean =>
  POLLS.includes(record.fn.coreName) ||
  (record.fn.category === 'getter' && POLLED_PARAMETERS.includes(argument(record, 'pname')));

/** A call, in a form that can be compared with one of another capture. */
export interface KeyedCall {
  index: number;
  name: string;
  /** For each argument: an object's id, or else text that stands for the value. */
  values: (string | number)[];
}

function valuesOf(capture: Capture, { fn, args }: TapeRecord): KeyedCall['values'] {
  let data: Data | null = null;
  return args.map((value, n) => {
    const param = fn.params[n];
    if (param.wire === 'data') {
      data = value as Data | null;
      // What a call reads back is no input of it.
      return data ? `${data.type} ${'written' in param ? data.byteLength : hashBytes(data.bytes)}` : 'null';
    }
    if (param.kind === 'image') {
      const { width, height, bytes } = value as Image;
      return `${width} ${height} ${bytes && hashBytes(bytes)}`;
    }
    if (param.kind === 'dataOffset') return String(offsetWithin(data, value as number));
    if (param.kind !== 'object' || value === 0) return String(value);
    return param.of === 'uniformLocation' ? `uniform ${capture.ref(value as number)?.label}` : (value as number);
  });
}

/** Each context's calls. */
export function keyedCallsOf(capture: Capture, tolerant: boolean): KeyedCall[][] {
  const byContext = capture.manifest.contexts.map((): KeyedCall[] => []);
  for (let index = 0; index < capture.callCount; index++) {
    const record = capture.tape.recordAt(capture.positionOf(index));
    if (tolerant ? isSameOnAnyDriver(record) : !isPoll(record))
      byContext[record.context].push(keyedCall(capture, index, record));
  }
  return byContext;
}

export const keyedCall = (capture: Capture, index: number, record: TapeRecord = capture.call(index)): KeyedCall => ({
  index,
  name: record.fn.name,
  values: valuesOf(capture, record),
});
