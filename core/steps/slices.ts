const SLICE_MILLISECONDS = 15;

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

export type InTurn = <T>(work: () => T) => Promise<T>;

/** Runs a generator to its end in slices, between which other requests are answered. */
export async function runInSlices<Result>(
  steps: Generator<void, Result>,
  signal: AbortSignal,
  inTurn: InTurn = async (work) => work(),
): Promise<Result> {
  const slice = (): IteratorResult<void, Result> => {
    for (const pauseAt = performance.now() + SLICE_MILLISECONDS; ; ) {
      const step = signal.aborted ? steps.throw(signal.reason) : steps.next();
      if (step.done || performance.now() >= pauseAt) return step;
    }
  };
  for (;;) {
    await nextTask();
    const step = await inTurn(slice);
    if (step.done) return step.value;
  }
}
