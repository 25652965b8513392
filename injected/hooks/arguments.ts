// A call's arguments, by the kinds in the API table: which overload GL took, what it made of each, and how each is kept.

import { argumentsOf } from '../../core/api/arguments.ts';
import type { GlFunction } from '../../core/api/functions.ts';
import type { Param, Wire } from '../../core/api/table/kinds.ts';
import { ARRAY_TYPES, DATA_FROM_SEQUENCE } from '../../core/format/layout.ts';
import type { Data, Json } from '../../core/format/records.ts';
import type { StreamWriter } from '../../core/format/stream-writer.ts';
import type { ContextState } from '../../core/state/model/context-state.ts';
import { transferByteLength } from '../../core/state/model/pixel-layout.ts';
import { dataOf, isBytes, isImage, plainArrayOf, toInteger } from '../tracking/page-data.ts';
import { trackedOf } from '../tracking/stamps.ts';

const TYPE_TESTS: Partial<Record<Param['kind'], (value: unknown) => boolean>> = {
  bytes: isBytes,
  pixels: isBytes,
  image: isImage,
  plainArray: Array.isArray,
};

/** For arguments that GL has taken. */
export const overloadOf = (overloads: GlFunction[], args: unknown[]): GlFunction =>
  overloads.find(({ params }) =>
    params.every(({ kind, optional }, n) => optional || (n < args.length && (TYPE_TESTS[kind]?.(args[n]) ?? true))),
  ) ?? overloads[overloads.length - 1];

/** As WebIDL converts them. */
const CONVERSIONS: Partial<Record<Wire, (value: never) => unknown>> = {
  i32: (value: number) => value | 0,
  u32: (value: number) => value >>> 0,
  f32: Number,
  f64: toInteger,
  bool: Boolean,
  string: String,
  json: (value: unknown[]) => Array.from(value, String),
};

/** The value of the first parameter of this kind after `position`. */
export const following = ({ params }: GlFunction, values: unknown[], position: number, kind: Param['kind']): number =>
  (values[params.findIndex((param, n) => n > position && param.kind === kind)] ?? 0) as number;

/** One value for each parameter, as GL saw it. An array's bytes become the `Data` that the call addresses. */
export function convertArguments(state: ContextState, fn: GlFunction, args: unknown[], count: number): unknown[] {
  const values = fn.params.map(({ wire }, n) => (n < count ? (CONVERSIONS[wire]?.(args[n] as never) ?? args[n]) : 0));
  return fn.params.map((param, n) => {
    if (param.kind === 'plainArray') return plainArrayOf(args[n] as unknown[]);
    if (param.kind !== 'bytes' && param.kind !== 'pixels') return values[n];
    let mostBytes = Number.POSITIVE_INFINITY;
    if (param.kind === 'pixels') {
      const { width, height, depth, format, type } = argumentsOf({ fn, args: values });
      const transfer = param.written ? 'pack' : depth === undefined ? 'unpack2D' : 'unpack3D';
      mostBytes = transferByteLength(state, transfer, width, height, depth ?? 1, format, type);
    }
    const [offset, length] = [following(fn, values, n, 'dataOffset'), following(fn, values, n, 'dataLength')];
    return dataOf(args[n] as ArrayBufferView | null, offset, length, mostBytes);
  });
}

export function writeData(stream: StreamWriter, data: Data | null): void {
  if (!data) stream.noData();
  else
    stream.data(
      ARRAY_TYPES.indexOf(data.type) | (data.fromSequence ? DATA_FROM_SEQUENCE : 0),
      data.start,
      data.bytes,
      false,
    );
}

/** Writes `length` numbers from `offset`, or else the rest, up to `most`. A range past the end is written empty. */
export function writeList(
  stream: StreamWriter,
  type: number,
  list: ArrayLike<number>,
  offset: number,
  length: number,
  most: number,
): void {
  const values = typeof list.length === 'number' ? list : Array.from(list);
  const start = offset < 0 ? 0 : Math.min(offset, values.length);
  const rest = offset < 0 ? 0 : values.length - start;
  stream.list(type, values, start, length === 0 ? Math.max(Math.min(rest, most), 0) : length <= rest ? length : 0);
}

/** A getter's answer as JSON. A GL object becomes `{ object: id }`. */
export function describeAnswer(answer: unknown): Json {
  if (typeof answer !== 'object' || answer === null) return (answer ?? null) as Json;
  if (Symbol.iterator in answer) return Array.from(answer as Iterable<unknown>, describeAnswer);
  const tracked = trackedOf(answer);
  if (tracked) return { object: tracked.id };
  const fields: Record<string, Json> = {};
  for (const key in answer) fields[key] = describeAnswer((answer as Record<string, unknown>)[key]);
  return fields;
}
