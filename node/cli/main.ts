#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { description, version } from '../../package.json';
import { addCalls } from '../../questions/calls.ts';
import { addCheck } from '../../questions/check.ts';
import { addDiff } from '../../questions/diff.ts';
import { addExplain } from '../../questions/explain.ts';
import { addExport } from '../../questions/export.ts';
import { addInfo } from '../../questions/info.ts';
import { addMesh } from '../../questions/mesh.ts';
import { addState } from '../../questions/state.ts';
import { addTrim } from '../../questions/trim.ts';
import { addReplay } from '../../questions/verify.ts';
import { reasonOf } from '../command-error.ts';
import { tell } from '../output/terminal.ts';
import { addPixel } from './commands/pixel.ts';
import { addTexture } from './commands/texture.ts';
import { addMcp } from './mcp.ts';
import { addOpen } from './open.ts';
import { addRecord } from './record.ts';

const COULD_NOT_RUN = 2;

function asSentence(text: string): string {
  return /[.?!]\)?$/.test(text) ? text : `${text}.`;
}

function fail(error: unknown): void {
  if (!(error instanceof CommanderError)) tell(asSentence(reasonOf(error)));
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : COULD_NOT_RUN;
}

function explainUsage(message: string): void {
  const text = message.replace(/^error: (.)/, (_, first: string) => first.toUpperCase());
  tell(`${asSentence(text.trim().replaceAll('\n', ' '))} See --help.`);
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

const program = new Command('gltape')
  .description(description)
  .version(version)
  .exitOverride()
  .configureOutput({ outputError: explainUsage })
  .addHelpText('after', '\nExit codes: 0 fine; 1 it ran, and the answer is no; 2 it could not run.');
for (const add of [
  addRecord,
  addOpen,
  addInfo,
  addCalls,
  addState,
  addReplay,
  addMesh,
  addCheck,
  addExplain,
  addTexture,
  addPixel,
  addExport,
  addTrim,
  addDiff,
  addMcp,
])
  add(program);
await program.parseAsync().catch(fail);
