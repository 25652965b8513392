import type { FrameTime } from '../../core/format/frame-time.ts';
import { FrameClock } from '../presentation/frame-clock.ts';

/** Reading the clock costs as much as a draw, so of a long frame's draws only some are timed, and its last ones. */
const ALWAYS_TIMED = 64;
const TIMED_EVERY = 16;

const rounded = (ms: number): number => Math.round(Math.max(0, ms) * 100) / 100;

/** Measures the frame that is under way. */
export class FrameTimer {
  readonly clock = new FrameClock();
  #last: FrameTime | undefined;
  #endedAt: number | undefined;
  #firstCallAt: number | undefined;
  #lastCallAt = 0;
  #inCalls = 0;
  #waiting = 0;
  #paints = 0;
  #paintsBefore = 0;

  /** Runs before the first call of each task. */
  beforeCalls(): void {
    this.#lastCallAt = this.clock.now();
    this.#firstCallAt ??= this.#lastCallAt;
  }

  painted(): void {
    const paints = ++this.#paints;
    if (paints <= ALWAYS_TIMED || paints % TIMED_EVERY === 0 || paints >= this.#paintsBefore)
      this.#lastCallAt = this.clock.now();
  }

  /** Runs just after a call that can wait, such as a link or a read. */
  called(startedAt: number): void {
    this.#firstCallAt ??= startedAt;
    this.#lastCallAt = this.clock.now();
    this.#inCalls += this.#lastCallAt - startedAt;
  }

  /** Runs a read of the recorder's, which waits for the GPU to finish the page's work. */
  waitForGpu<Result>(read: () => Result): Result {
    const start = this.clock.now();
    const result = read();
    const ms = this.clock.now() - start;
    const last = this.#last;
    if (this.#firstCallAt !== undefined || !last) this.#waiting += ms;
    else {
      // The page has ended the frame itself, and the wait is still that frame's.
      for (const n of [0, 1, 4] as const) if (last[n] !== null) last[n] = rounded(last[n] + ms);
      this.clock.takeBack(ms);
    }
    return result;
  }

  /** The frame's times, were it to end now. */
  soFar(): FrameTime {
    const since = this.#endedAt === undefined ? null : rounded(this.clock.now() - this.#endedAt);
    const script = this.#lastCallAt - (this.#firstCallAt ?? this.#lastCallAt);
    const busy = since === null ? null : rounded(this.clock.busyMs());
    return [since, busy, rounded(script), rounded(this.#inCalls), rounded(this.#waiting)];
  }

  end(): FrameTime {
    this.#last = this.soFar();
    this.clock.lap();
    this.#endedAt = this.clock.now();
    this.#firstCallAt = undefined;
    this.#paintsBefore = this.#paints;
    this.#inCalls = this.#waiting = this.#paints = 0;
    return this.#last;
  }
}
