import { randomUUID } from 'node:crypto';
import { rmSync } from 'node:fs';
import { access, constants, mkdir, realpath, rename, stat, writeFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { CommandError, reasonOf } from '../command-error.ts';
import { currentAsker } from '../watching.ts';

const cannotWrite = (path: string, reason: string): CommandError =>
  new CommandError(`${path} cannot be written: ${reason}.`);

/** Makes the file's folder, and finds a bad path before the slow work whose result would be lost. */
export async function prepareOutput(path: string, input?: string): Promise<void> {
  // On Windows a file's number has 64 bits, and as doubles two neighbours would be one.
  const statOf = (file: string) => stat(file, { bigint: true }).catch(() => undefined);
  const [existing, source] = await Promise.all([path, input ?? ''].map(statOf));
  if (path === '') throw new CommandError('The name of the output file is empty.');
  if (existing?.isDirectory() || /[/\\]$/.test(path)) throw cannotWrite(path, 'it is a folder');
  if (existing?.ino && existing.ino === source?.ino && existing.dev === source.dev) {
    throw cannotWrite(path, 'it is the file that this command reads');
  }
  if (existing && !existing.isFile()) return;
  try {
    await mkdir(dirname(path), { recursive: true });
    await access(dirname(path), constants.W_OK);
  } catch (error) {
    throw cannotWrite(path, reasonOf(error));
  }
}

/** Whole or not at all: a file that was there stays until the new one is complete. */
export async function writeWhole(
  path: string,
  contents: Uint8Array | Iterable<string> | AsyncIterable<string>,
): Promise<void> {
  const asker = currentAsker();
  asker.report({ doing: `Writing ${basename(path)}` });
  const target = await realpath(path).catch(() => path);
  const existing = await stat(target).catch(() => undefined);
  const partial = join(dirname(target), `.gltape-${randomUUID()}.part`);
  // Contents that stream take long enough for a Ctrl+C.
  const removePartial = (): void => rmSync(partial, { force: true });
  process.once('exit', removePartial);
  try {
    // A pipe or a device must not be replaced by a file.
    if (existing && !existing.isFile()) return await writeFile(target, contents);
    await writeFile(partial, contents, { flush: true, mode: existing?.mode, signal: asker.signal });
    asker.signal.throwIfAborted();
    await rename(partial, target);
  } catch (error) {
    removePartial();
    // Any other failure is that of whatever makes the contents.
    throw (error as NodeJS.ErrnoException).syscall ? cannotWrite(path, reasonOf(error)) : error;
  } finally {
    process.off('exit', removePartial);
  }
}
