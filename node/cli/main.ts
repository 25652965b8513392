#!/usr/bin/env node
import { CommanderError } from 'commander';
import { reasonOf } from '../command-error.ts';
import { tell } from '../output/terminal.ts';
import { asSentence, createProgram } from './program.ts';

const COULD_NOT_RUN = 2;
/** These go on after their action has returned. */
const SERVERS = ['open', 'mcp'];
const PARTING_MS = 1500;

function fail(error: unknown): void {
  if (!(error instanceof CommanderError)) tell(asSentence(reasonOf(error)));
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : COULD_NOT_RUN;
}

// Playwright ends its browser when the process exits.
function failAtOnce(error: unknown): never {
  fail(error);
  process.exit();
}
process.on('uncaughtException', failAtOnce);
// A reader that has seen enough, such as `head`, is no failure.
process.stdout.on('error', (error) => (error.code === 'EPIPE' ? process.exit() : failAtOnce(error)));
process.stderr.on('error', () => {});

const program = createProgram();
await program.parseAsync().catch(fail);
// The command has said all, and a browser whose GPU hangs would keep it alive for half a minute.
if (!SERVERS.includes(program.args[0]))
  process.stdout.write('', () => setTimeout(() => process.exit(), PARTING_MS).unref());
