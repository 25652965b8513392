import { runInSlices } from '../../core/steps/slices.ts';

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/**
 * Runs long work between the window's other tasks; short work is done on return. The generator yields wherever it
 * can pause. Gives a function that abandons the work.
 */
export function startWork(work: Generator<unknown, void>, onError: (message: string) => void): () => void {
  const abandoning = new AbortController();
  const { signal } = abandoning;
  runInSlices(work, { signal }).catch((error) => signal.aborted || onError(messageOf(error)));
  return () => abandoning.abort();
}

export const clamp = (value: number, low: number, high: number): number => Math.max(low, Math.min(high, value));
