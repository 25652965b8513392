// A small file can unpack to a gigabyte of filler. These stop that at the first piece.

import { checkLimit, damaged } from '../capture-error.ts';
import { functionOf, lengthOf } from '../layout.ts';
import type { Inspector } from './archive.ts';

/** Follows a call stream from header to header. */
export function streamInspector(name: string, functionCount: number): Inspector {
  let [at, records] = [0, 0];
  return (start) => {
    const words = new Uint32Array(start.buffer, start.byteOffset, start.length >>> 2);
    for (; at < words.length; at += lengthOf(words[at]), records++) {
      if (lengthOf(words[at]) === 0 || functionOf(words[at]) >= functionCount)
        throw damaged(`the record at byte ${at * 4} of ${name} is not valid`);
    }
    checkLimit('records', records);
  };
}

export const jsonInspector =
  (name: string): Inspector =>
  (start) => {
    if (start.at(-1) === 0) throw damaged(`${name} is not text`);
  };
