import { afterDelay, now } from './scheduling.ts';

const BEAT_MS = 4;
/** A beat that takes longer than this found the thread busy. */
const LATE_MS = 10;
/** After this many beats on time the page is at rest, and what it did before is no part of its next frame. */
const BEATS_OF_REST = 25;

/** The time that recorders have spent on their own work. Documents that can reach each other share a thread. */
function sharedTally(): { ms: number } {
  let scope = globalThis as unknown as Window & Record<symbol, { ms: number }>;
  try {
    while (scope.parent !== scope && scope.parent.document) scope = scope.parent as typeof scope;
  } catch {
    // A worker has no parent, and one of another origin is closed to us.
  }
  const key = Symbol.for('gltape.ownTime');
  scope[key] ??= { ms: 0 };
  return scope[key];
}

/**
 * Times frames by how long the page kept its thread busy, since the time between two frames can't tell a stall from a
 * page that draws on demand. A timer beats whenever the thread is free.
 */
export class FrameClock {
  readonly #own = sharedTally();
  #beatAt = 0;
  #busyMs = 0;
  #beatsOnTime = 0;
  #wasHidden = true;

  /** Beats for as long as `goesOn` says. */
  run(goesOn: () => boolean): void {
    const gap = this.#gap();
    if (gap > LATE_MS) {
      this.#busyMs += gap;
      this.#beatsOnTime = 0;
    } else if (++this.#beatsOnTime > BEATS_OF_REST) this.#busyMs = 0;
    if (goesOn()) afterDelay(() => this.run(goesOn), BEAT_MS);
  }

  /** Without the recorders' own work. */
  now(): number {
    return now() - this.#own.ms;
  }

  /** Since the last lap. */
  busyMs(): number {
    this.#busyMs += this.#gap();
    return this.#busyMs;
  }

  /** Ends a frame, and gives its time. */
  lap(): number {
    const time = this.busyMs();
    this.#busyMs = 0;
    return time;
  }

  /** Runs work of the recorder's, which counts towards no frame. */
  leaveOut<Result>(work: () => Result): Result {
    const start = this.now();
    try {
      return work();
    } finally {
      this.takeBack(this.now() - start);
    }
  }

  takeBack(ms: number): void {
    this.#own.ms += ms;
  }

  #gap(): number {
    const [before, wasHidden] = [this.#beatAt, this.#wasHidden];
    this.#beatAt = this.now();
    // A hidden tab's timers are slowed.
    this.#wasHidden = !!globalThis.document?.hidden;
    return wasHidden || this.#wasHidden ? 0 : this.#beatAt - before;
  }
}
