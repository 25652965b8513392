/** Long work. Wherever it can pause, it yields how far it has come, from 0 to 1. */
export type Steps<Result> = Generator<number, Result>;

/** For a caller that has no need to pause. */
export function runToEnd<Result>(steps: Steps<Result>): Result {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/** The steps as one part of a longer work. */
export function* asPart<Result>(from: number, to: number, steps: Steps<Result>): Steps<Result> {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
    yield from + (to - from) * step.value;
  }
}

/** Steps of work that tells in some other way how far it has come. Ending them early ends that work too. */
export function* withShares<Result>(work: Generator<unknown, Result>, share: () => number): Steps<Result> {
  try {
    for (;;) {
      const step = work.next();
      if (step.done) return step.value;
      yield share();
    }
  } finally {
    work.return(undefined as Result);
  }
}
