import { FUNCTIONS } from '../api/functions.ts';
import { CaptureError } from './capture-error.ts';
import { emit, writeValue } from './emit.ts';
import { headerOf } from './layout.ts';
import type { TapeRecord } from './records.ts';
import type { StreamWriter } from './stream-writer.ts';

const NUMBERS = new Map(FUNCTIONS.map((fn, number) => [fn, number]));

/** A stream that takes records of any context. */
export class RecordWriter {
  readonly stream: StreamWriter;
  #context = 0;

  constructor(stream: StreamWriter) {
    this.stream = stream;
  }

  write({ fn, context, args, result }: TapeRecord): void {
    const { stream } = this;
    const number = NUMBERS.get(fn);
    if (number === undefined && fn.category === 'event') return;
    if (number === undefined)
      throw new CaptureError(`The capture can't be written anew: gltape does not know ${fn.name}.`);
    if (context !== this.#context) emit(stream, '@context', [context]);
    this.#context = context;
    stream.open(headerOf(number, args.length));
    for (const [n, arg] of args.entries()) writeValue(stream, fn.params[n].wire, arg);
    if (fn.result) writeValue(stream, fn.result.wire, result);
    stream.close();
  }
}
