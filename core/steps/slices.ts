const SLICE_MILLISECONDS = 15;

interface Port {
  onmessage: (() => void) | null;
  postMessage(message: null): void;
  close(): void;
}

// Pages, workers and Node all have these.
declare const MessageChannel: new () => { port1: Port; port2: Port };
declare const performance: { now(): number };

/** Lets the thread take other work. Unlike a timer, a message is not slowed in a hidden tab. */
export function nextTask(): Promise<void> {
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(null);
  });
}

/** Long work awaits this often, with how far it has come, from 0 to 1. It throws once the work is cancelled. */
export type Pace = (done: number) => Promise<void>;

/** Lets the thread take other work after each slice. `onProgress` may throw to end the work. */
export function createPace(onProgress: (done: number) => void): Pace {
  let pauseAt = performance.now() + SLICE_MILLISECONDS;
  return async (done) => {
    onProgress(done);
    if (performance.now() < pauseAt) return;
    await nextTask();
    pauseAt = performance.now() + SLICE_MILLISECONDS;
    onProgress(done);
  };
}

export type InTurn = <T>(work: () => T) => Promise<T>;

export interface Slicing<Progress> {
  /** Its reason is thrown into the work, which can then clean up. */
  signal?: { aborted: boolean; reason: unknown };
  /** Runs each slice when its turn comes. */
  inTurn?: InTurn;
  /** Hears what the work last yielded, between slices. It may throw to end the work. */
  onPause?(progress: Progress): unknown;
}

/** Runs a generator to its end in slices, between which the thread does other work. The first slice runs at once. */
export async function runInSlices<Progress, Result>(
  steps: Generator<Progress, Result>,
  { signal, inTurn, onPause }: Slicing<Progress> = {},
): Promise<Result> {
  const slice = (): IteratorResult<Progress, Result> => {
    for (const pauseAt = performance.now() + SLICE_MILLISECONDS; ; ) {
      const step = signal?.aborted ? steps.throw(signal.reason) : steps.next();
      if (step.done || performance.now() >= pauseAt) return step;
    }
  };
  for (;;) {
    const step = inTurn ? await inTurn(slice) : slice();
    if (step.done) return step.value;
    await onPause?.(step.value);
    await nextTask();
  }
}
