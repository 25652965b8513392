import { createPace, type InTurn, type Pace, runInSlices } from '../../core/steps/slices.ts';

export interface Progress {
  /** Such as "Replaying". */
  doing: string;
  /** From 0 to 1, where that is known. */
  done?: number;
}

/** The work on one question: how far it has come, and the means to end it. */
export class Task {
  readonly #cancelling = new AbortController();
  /** Its own progress, or the task that it waits for. */
  #status: Progress | Task | undefined;

  get signal(): AbortSignal {
    return this.#cancelling.signal;
  }

  /** Undefined until the work has told of itself. */
  get progress(): Progress | undefined {
    return this.#status instanceof Task ? this.#status.progress : this.#status;
  }

  cancel(reason: unknown = new DOMException('It was cancelled.', 'AbortError')): void {
    this.#cancelling.abort(reason);
  }

  endsWith(signal: AbortSignal): this {
    signal.addEventListener('abort', () => this.cancel(signal.reason));
    return this;
  }

  /** For a step that can't tell how far it has come. It throws once the task is cancelled. */
  begin(doing: string): void {
    this.signal.throwIfAborted();
    this.#status = { doing };
  }

  pace(doing: string): Pace {
    const progress: Progress = { doing };
    this.#status = progress;
    return createPace((done) => {
      this.signal.throwIfAborted();
      progress.done = done;
      this.#status = progress;
    });
  }

  /** Runs a generator in slices. Where it yields a number, that is how far it has come. */
  run<Result>(doing: string, steps: Generator<unknown, Result>, inTurn?: InTurn): Promise<Result> {
    this.#status = { doing };
    const onPause = (done: unknown): void => {
      this.#status = typeof done === 'number' ? { doing, done } : { doing };
    };
    return runInSlices(steps, { signal: this.signal, inTurn, onPause });
  }

  /** Shows the other's progress meanwhile. Cancelling ends the wait, and leaves the other running. */
  async waitFor<Result>(other: Task, result: Promise<Result>): Promise<Result> {
    this.#status = other;
    try {
      return await unlessAborted(result, this.signal);
    } finally {
      this.#status = undefined;
    }
  }
}

/** Rejects as soon as the signal aborts, whatever becomes of `result`. */
export function unlessAborted<Result>(result: Promise<Result>, signal: AbortSignal): Promise<Result> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason);
    if (signal.aborted) abort();
    signal.addEventListener('abort', abort);
    result.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
  });
}
