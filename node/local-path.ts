import { homedir } from 'node:os';
import { fileURLToPath } from 'node:url';
import { CommandError } from './command-error.ts';

/** The path that a name stands for, which may be a `file:` address, or begin with a `~` that no shell has seen. */
export function localPath(name: string): string {
  if (!/^file:[/\\]/i.test(name)) return name.replace(/^~(?=[/\\])/, homedir());
  try {
    return fileURLToPath(name);
  } catch {
    throw new CommandError(`${name} is not the address of a file on this machine.`);
  }
}
