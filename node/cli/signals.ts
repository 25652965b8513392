import { constants } from 'node:os';
import { eraseLineInPlace } from '../output/terminal.ts';

/** Exiting ends the browser and removes a partial file, which the signal alone would not. */
export function exitOnSignals(): void {
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.once(signal, () => {
      eraseLineInPlace();
      process.exit(128 + constants.signals[signal]);
    });
  }
}

const PARTING_MS = 1500;

/** For a command that has said all. A browser whose GPU hangs would keep it alive for half a minute. */
export function exitSoon(): void {
  process.stdout.write('', () => setTimeout(() => process.exit(), PARTING_MS).unref());
}
