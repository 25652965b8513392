import { type BufferPage, type BufferReport, PAGE_BYTES } from '../../../analysis/buffers/buffer-report.ts';
import { endOf, type Range } from '../../../analysis/buffers/ranges.ts';
import { useAnswer } from '../../ui/use-answer.ts';

export interface Bytes {
  /** Undefined for bytes that have not come yet, or are not there. */
  now(range: Range): Uint8Array | undefined;
  /** What they were before the last write, if that changed them. */
  before(range: Range): Uint8Array | undefined;
  failure?: string;
  isBehind: boolean;
}

const pageOf = (offset: number): number => Math.floor(offset / PAGE_BYTES);

/** Fetches the pages that the ranges lie in. */
export function useBytes({ buffer, call, lastWrite }: BufferReport, ranges: Range[]): Bytes {
  const wanted = [...new Set(ranges.flatMap((range) => [pageOf(range.offset), pageOf(endOf(range) - 1)]))];
  const { value: pages, ...rest } = useAnswer(
    (service) => service.bufferPages(buffer, call, wanted),
    [buffer, lastWrite, wanted.toSorted((a, b) => a - b).join()],
  );
  const read = ({ offset, length }: Range, of: (page: BufferPage) => Uint8Array): Uint8Array | undefined => {
    const bytes = new Uint8Array(length);
    for (let n = 0; n < length; n++) {
      const page = pages?.get(pageOf(offset + n));
      const byte = page && of(page)[(offset + n) % PAGE_BYTES];
      if (byte === undefined) return undefined;
      bytes[n] = byte;
    }
    return bytes;
  };
  const now: Bytes['now'] = (range) => read(range, (page) => page.bytes);
  return {
    ...rest,
    now,
    before(range) {
      const [was, is] = [read(range, (page) => page.before ?? page.bytes), now(range)];
      return is && was?.some((byte, n) => byte !== is[n]) ? was : undefined;
    },
  };
}
