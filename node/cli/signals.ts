import { constants } from 'node:os';
import { cleanUps, runCleanUps } from '../clean-ups.ts';
import { eraseLineInPlace } from '../output/terminal.ts';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

function exitBy(signal: (typeof SIGNALS)[number]): void {
  const exit = (): never => {
    eraseLineInPlace();
    return process.exit(128 + constants.signals[signal]);
  };
  if (cleanUps.size === 0) exit();
  else runCleanUps().then(exit);
}

/** Exiting ends the browser and removes a partial file, which the signal alone would not. */
export function exitOnSignals(): void {
  for (const signal of SIGNALS) process.off(signal, exitBy).on(signal, exitBy);
}
