import { setTimeout as pause } from 'node:timers/promises';

const PATIENCE_MS = 2000;

/** What the end of this process would not undo by itself, such as a tab in the user's own browser. */
export const cleanUps = new Set<() => Promise<unknown>>();

export const runCleanUps = (): Promise<unknown> =>
  Promise.race([Promise.allSettled([...cleanUps].map((cleanUp) => cleanUp())), pause(PATIENCE_MS, 0, { ref: false })]);
