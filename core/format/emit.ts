import { FUNCTIONS } from '../api/functions.ts';
import type { Wire } from '../api/table/kinds.ts';
import { ARRAY_TYPES, DATA_FROM_SEQUENCE, headerOf } from './layout.ts';
import type { Data, Image } from './records.ts';
import type { StreamWriter } from './stream-writer.ts';

/** A number stands for an object's id too. An array is taken over, not copied. */
export type Argument = number | boolean | string | null | string[] | ArrayBufferView | Data;

const numbersByName = new Map<string, number[]>();
FUNCTIONS.forEach(({ name }, number) => {
  numbersByName.set(name, [...(numbersByName.get(name) ?? []), number]);
});

function fits(number: number, args: Argument[]): boolean {
  const { params } = FUNCTIONS[number];
  if (args.length !== params.length && !params[args.length]?.optional) return false;
  return args.every(
    (arg, n) =>
      params[n].wire !== 'image' && (params[n].wire === 'data') === (typeof arg === 'object' && !Array.isArray(arg)),
  );
}

/** Takes an `Argument`, or a `Value` as it was read from a capture. */
export function writeValue(stream: StreamWriter, wire: Wire, value: unknown): void {
  if (wire === 'f32') stream.float(value as number);
  else if (wire === 'f64') stream.double(value as number);
  else if (wire === 'string') stream.string(value as string);
  else if (wire === 'json') stream.json(value);
  else if (wire === 'image') stream.image(value as Image);
  else if (wire !== 'data') stream.word(Number(value));
  else if (value === null) stream.noData();
  else if (!ArrayBuffer.isView(value)) {
    const { type, fromSequence, start, bytes } = value as Data;
    stream.data(ARRAY_TYPES.indexOf(type) | (fromSequence ? DATA_FROM_SEQUENCE : 0), start, bytes, true);
  } else {
    const view = value as Uint8Array;
    const type = ARRAY_TYPES.indexOf(view[Symbol.toStringTag]);
    stream.data(type, 0, new Uint8Array(view.buffer, view.byteOffset, view.byteLength), true);
  }
}

/** Appends a call or an event by name. This is the slow way, for what the recorder adds of its own. */
export function emit(stream: StreamWriter, name: string, args: Argument[], result?: unknown): void {
  const number = numbersByName.get(name)?.find((candidate) => fits(candidate, args));
  if (number === undefined) throw new TypeError(`No form of ${name} takes these ${args.length} arguments.`);
  const fn = FUNCTIONS[number];
  stream.open(headerOf(number, args.length));
  for (const [n, arg] of args.entries()) writeValue(stream, fn.params[n].wire, arg);
  if (fn.result) writeValue(stream, fn.result.wire, result);
  stream.close();
}

/** Appends an event whose one argument is JSON that has been written out already. */
export function emitJson(stream: StreamWriter, event: '@subject' | '@undrawn', json: string): void {
  stream.open(headerOf((numbersByName.get(event) as number[])[0], 1));
  stream.string(json);
  stream.close();
}
