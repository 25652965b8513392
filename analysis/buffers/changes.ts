import type { BufferChange } from './buffer-report.ts';
import type { BufferWrite } from './history.ts';
import { endOf, type Range } from './ranges.ts';

const MOST_RANGES = 1024;

export function changeOf(write: BufferWrite, before: Uint8Array, after: Uint8Array): BufferChange {
  const ranges: Range[] = [];
  const gap = Math.floor(write.length / MOST_RANGES);
  let bytes = 0;
  const add = (offset: number, end: number): void => {
    const last = ranges[ranges.length - 1];
    bytes += end - offset;
    if (last && offset - endOf(last) <= gap) last.length = end - last.offset;
    else ranges.push({ offset, length: end - offset });
  };
  const shared = Math.min(endOf(write), before.length);
  for (let at = write.offset; at < shared; at++) {
    if (before[at] === after[at]) continue;
    const start = at;
    while (at < shared && before[at] !== after[at]) at++;
    add(start, at);
  }
  if (after.length > before.length) add(before.length, after.length);
  return { write, bytes, lengthBefore: before.length, ranges };
}
