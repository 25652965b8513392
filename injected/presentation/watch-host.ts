import type { EventName } from '../../core/api/functions.ts';
import type { Argument } from '../../core/format/emit.ts';

/** Reading a larger canvas back takes much of a frame. */
export const MOST_PIXELS_ALWAYS_CHECKED = 2 ** 19;

/** What a watch needs of its recording. */
export interface WatchHost {
  emit(event: EventName, ...args: Argument[]): void;
  /** Adds a call of the recorder's among the page's. */
  call(name: string, args: Argument[], result?: number): void;
  /** Both run some work, and say whose time it is. */
  waitForGpu<Result>(read: () => Result): Result;
  leaveOut(work: () => void): void;
  /** Of a large canvas, a picture is then read only when that is asked for. */
  maySkipPictures: boolean;
}
