// All output passes through `printable`, so a page's text can't drive the terminal. Its escapes are valid JSON too.
import { once } from 'node:events';
import { fstatSync } from 'node:fs';
import { setImmediate } from 'node:timers/promises';
import { printable } from '../../core/text/printable.ts';
import { currentAsker } from '../watching.ts';

const BATCH_CHARACTERS = 1 << 16;

const ERASE_LINE = '\r\x1b[K';

let hasLineInPlace = false;
let hasPrinted = false;

/** Whether results have begun to go to a terminal, or to a program that may show them. */
export const isPrinting = (): boolean => hasPrinted && !fstatSync(process.stdout.fd).isFile();

export function eraseLineInPlace(): void {
  if (hasLineInPlace) process.stderr.write(ERASE_LINE);
  hasLineInPlace = false;
}

/** A line on a terminal, which the next output replaces. */
export function tellInPlace(text: string): void {
  process.stderr.write(ERASE_LINE + printable(text).slice(0, (process.stderr.columns || 80) - 1));
  hasLineInPlace = true;
}

/** Progress, notes and errors. */
export function tell(sentence: string): void {
  eraseLineInPlace();
  process.stderr.write(`${printable(sentence)}\n`);
}

function write(text: string): boolean {
  eraseLineInPlace();
  hasPrinted = true;
  return process.stdout.write(text);
}

/** Results. Lines are made as fast as the reader takes them. */
export async function printLines(lines: Iterable<string>): Promise<void> {
  currentAsker().report({ doing: 'Printing' });
  let batch = '';
  for (const line of lines) {
    batch += `${printable(line)}\n`;
    if (batch.length < BATCH_CHARACTERS) continue;
    // A file never asks for a pause, and a signal has to get its turn.
    await (write(batch) ? setImmediate() : once(process.stdout, 'drain'));
    batch = '';
  }
  write(batch);
}

/** Results that their maker has passed through `printable` already. */
export async function printPieces(pieces: AsyncIterable<string>): Promise<void> {
  for await (const piece of pieces) if (!write(piece)) await once(process.stdout, 'drain');
}

export function printJson(value: unknown): Promise<void> {
  return printLines(JSON.stringify(value, null, 2).split('\n'));
}

/** A JSON array with an item on each line, which never has to be in memory whole. */
export function* jsonArrayLines(items: Iterable<unknown>): Generator<string> {
  yield '[';
  let held: string | undefined;
  for (const item of items) {
    if (held !== undefined) yield `  ${held},`;
    held = JSON.stringify(item);
  }
  if (held !== undefined) yield `  ${held}`;
  yield ']';
}
