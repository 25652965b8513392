// Progress and cancelling of whatever question is being answered, however deep its work runs.

import { AsyncLocalStorage } from 'node:async_hooks';
import { runInSlices } from '../core/steps/slices.ts';
import type { Steps } from '../core/steps/steps.ts';
import type { Watching } from '../questions/definition/watching.ts';
import { type Asker, QUIET_MS } from '../replay/service/remote-replay.ts';
import { type Progress, unlessAborted } from '../replay/service/task.ts';

const TICK_MS = 250;

class Watch implements Asker {
  readonly signal: AbortSignal;
  progress: Progress | undefined;
  /** How many things are under way whose time does not count. */
  pauses = 0;

  constructor(signal = new AbortController().signal) {
    this.signal = signal;
  }

  report(progress: Progress): void {
    this.progress = progress;
  }
}

const watches = new AsyncLocalStorage<Watch>();

/** Outside `watched`, nobody hears of the work or cancels it. */
export const currentAsker = (): Asker => watches.getStore() ?? new Watch();

export async function watched<Result>({ signal, onProgress }: Watching, work: () => Promise<Result>): Promise<Result> {
  const failing = new AbortController();
  const watch = new Watch(signal ? AbortSignal.any([signal as AbortSignal, failing.signal]) : failing.signal);
  watch.signal.throwIfAborted();
  let [tickedAt, countedMs] = [performance.now(), 0];
  const tick = (): void => {
    if (watch.pauses === 0) countedMs += performance.now() - tickedAt;
    tickedAt = performance.now();
    if (countedMs < QUIET_MS || watch.pauses > 0 || !watch.progress) return;
    try {
      onProgress?.({ ...watch.progress, seconds: countedMs / 1000 });
    } catch (error) {
      failing.abort(error);
    }
  };
  const timer = onProgress && setInterval(tick, TICK_MS).unref();
  try {
    return await unlessAborted(watches.run(watch, work), watch.signal);
  } finally {
    clearInterval(timer);
  }
}

export function runWatched<Result>(doing: string, steps: Steps<Result>): Promise<Result> {
  const asker = currentAsker();
  asker.report({ doing });
  return runInSlices(steps, { signal: asker.signal, onPause: (done) => asker.report({ doing, done }) });
}

/** For the start of a browser, which takes as long for a quick question as for a slow one. */
export async function uncounted<Result>(waiting: Promise<Result>): Promise<Result> {
  const watch = watches.getStore() ?? new Watch();
  watch.pauses++;
  return waiting.finally(() => watch.pauses--);
}
