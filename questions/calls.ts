import type { Command } from 'commander';
import { callText } from '../analysis/calls/calls.ts';
import type { Capture } from '../core/format/capture.ts';
import type { BrowserOptions } from '../node/browser/launch.ts';
import { readCapture } from '../node/cli/read-capture.ts';
import { CommandError, reasonOf } from '../node/command-error.ts';
import { jsonArrayLines, printLines } from '../node/output/terminal.ts';
import { type CallErrors, callErrors } from '../node/questions/replay.ts';
import * as ask from '../node/questions/tape.ts';
import { addCommand, type JsonOption, softwareOption } from './definition/kinds.ts';

function withHint(error: unknown): never {
  throw new CommandError(`${reasonOf(error)} With --no-replay, the calls are listed without their errors.`);
}

function* callLines(capture: Capture, errors: CallErrors): Generator<string> {
  const width = String(capture.callCount).length + 2;
  const hasSeveralContexts = capture.manifest.contexts.length > 1;
  for (let index = 0; index < capture.callCount; index++) {
    const frame = capture.frameOf(index);
    if (index === 0 || frame !== capture.frameOf(index - 1)) yield `Frame ${frame}`;
    const context = hasSeveralContexts ? `[${capture.tape.contextAt(capture.positionOf(index))}] ` : '';
    const error = errors.has(index) ? `  ! ${errors.get(index)}` : '';
    yield `${String(index).padStart(width)}  ${context}${callText(capture, index)}${error}`;
  }
}

async function calls(path: string, options: JsonOption & BrowserOptions & { replay: boolean }): Promise<void> {
  const opened = await readCapture(path, options);
  const { capture } = opened;
  const errors = options.replay ? await callErrors(opened).catch(withHint) : new Map();
  await printLines(options.json ? jsonArrayLines(ask.calls(capture, errors)) : callLines(capture, errors));
}

export function addCalls(program: Command): void {
  addCommand(program, 'calls', "List the page's calls, each with the GL error that it raised")
    .argument('<file>', 'a capture')
    .option('--no-replay', 'leave out the errors, which come from a replay; this needs no browser')
    .addOption(softwareOption())
    .action(calls);
}
