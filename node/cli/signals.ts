import { constants } from 'node:os';
import { eraseLineInPlace } from '../output/terminal.ts';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

function exitBy(signal: (typeof SIGNALS)[number]): never {
  eraseLineInPlace();
  process.exit(128 + constants.signals[signal]);
}

/** Exiting ends the browser and removes a partial file, which the signal alone would not. */
export function exitOnSignals(): void {
  for (const signal of SIGNALS) process.off(signal, exitBy).on(signal, exitBy);
}
