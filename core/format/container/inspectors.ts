// A small file can unpack to a gigabyte of filler. These stop that at the first piece.

import { checkLimit, damaged } from '../capture-error.ts';
import { JsonParts } from '../json-parts.ts';
import { functionOf, lengthOf, MANIFEST_ENTRY, STRINGS_ENTRY } from '../layout.ts';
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

function jsonInspector(name: string, check: (parts: JsonParts) => void): Inspector {
  const parts = new JsonParts();
  return (start) => {
    if (start.at(-1) === 0) throw damaged(`${name} is not text`);
    check(parts.count(start));
  };
}

export const manifestInspector = (): Inspector => jsonInspector(MANIFEST_ENTRY, (parts) => parts.checkLimits());

export const notStrings = (): Error => damaged(`${STRINGS_ENTRY} is not a list of strings`);

export const stringsInspector = (): Inspector =>
  jsonInspector(STRINGS_ENTRY, ({ containers, strings, commas }) => {
    if (containers > 1 || commas > strings) throw notStrings();
    checkLimit('jsonItems', strings);
  });
