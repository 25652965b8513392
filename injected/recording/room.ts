import { LIMITS } from '../../core/format/limits.ts';

/** Leaves room for the zip's own bytes, in a file that must stay under 2 GB. */
const MOST_MEGABYTES = 1792;
/** The counts are looked at only when memory is taken, so they stop short of what a reader accepts. */
const SHARE = 0.8;

export function checkMegabytes(megabytes: number = MOST_MEGABYTES): number {
  if (typeof megabytes === 'number' && megabytes >= 1 && megabytes <= MOST_MEGABYTES) return megabytes;
  throw new RangeError(
    `The option megabytes must be a number from 1 to ${MOST_MEGABYTES}, and ${String(megabytes)} is not.`,
  );
}

export interface Usage {
  bytes: number;
  streamBytes: number;
  calls: number;
  objects: number;
}

/** The limit that a recording has reached, in words. */
export function limitReached({ bytes, streamBytes, calls, objects }: Usage, megabytes: number): string | undefined {
  if (bytes > megabytes * 2 ** 20) return `its memory limit of ${megabytes} MB`;
  if (streamBytes > LIMITS.streamBytes * SHARE || calls > LIMITS.calls * SHARE)
    return 'the most calls that a capture can hold';
  return objects > LIMITS.objects * SHARE ? 'the most objects that a capture can hold' : undefined;
}
