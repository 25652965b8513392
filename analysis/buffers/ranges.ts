import { firstIndex } from '../../core/collections/first-index.ts';

export interface Range {
  offset: number;
  length: number;
}

export const endOf = ({ offset, length }: Range): number => offset + length;

export const overlaps = (a: Range, b: Range): boolean => a.offset < endOf(b) && b.offset < endOf(a);

/** In order, with those that touch made one. */
export function mergeRanges(ranges: Range[]): Range[] {
  const merged: Range[] = [];
  for (const { offset, length } of ranges.toSorted((a, b) => a.offset - b.offset)) {
    const last = merged.at(-1);
    if (last && offset <= endOf(last)) last.length = Math.max(last.length, offset + length - last.offset);
    else if (length > 0) merged.push({ offset, length });
  }
  return merged;
}

/** Whether a byte is in one of the merged ranges. */
export const covers = (merged: Range[], offset: number): boolean =>
  merged[firstIndex(merged.length, (n) => endOf(merged[n]) > offset)]?.offset <= offset;
