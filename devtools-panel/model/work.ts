import { nextTask } from '../../core/steps/slices.ts';

export const SLICE_MS = 24;

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/**
 * Runs long work between the window's other tasks; short work is done on return. The generator yields wherever it
 * can pause. Gives a function that abandons the work.
 */
export function runInSlices(work: Generator<unknown, void>, onError: (message: string) => void): () => void {
  let isAbandoned = false;
  const slice = (): void => {
    const deadline = performance.now() + SLICE_MS;
    try {
      while (!isAbandoned && !work.next().done) {
        if (performance.now() < deadline) continue;
        nextTask().then(slice);
        return;
      }
    } catch (error) {
      onError(messageOf(error));
    }
  };
  slice();
  return () => {
    isAbandoned = true;
  };
}

export const clamp = (value: number, low: number, high: number): number => Math.max(low, Math.min(high, value));
