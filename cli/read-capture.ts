import { readFile } from 'node:fs/promises';
import type { Capture } from '../core/format/capture.ts';
import { openCapture } from '../core/format/open.ts';
import { CommandError, reasonOf } from './command-error.ts';

export async function readCapture(path: string): Promise<{ file: Uint8Array; capture: Capture }> {
  const file = await readFile(path).catch((error) => {
    throw new CommandError(`${path} cannot be read: ${reasonOf(error)}.`);
  });
  try {
    return { file, capture: openCapture(file) };
  } catch (error) {
    throw new CommandError(`${path}: ${reasonOf(error)}`);
  }
}
