import type { Command } from 'commander';
import { callText } from '../analysis/calls/calls.ts';
import { stateTree } from '../analysis/state/state-tree.ts';
import { treeText } from '../analysis/values/tree.ts';
import { StateCursor } from '../core/state/state-cursor.ts';
import { readCapture } from '../node/cli/read-capture.ts';
import { printJson, printLines } from '../node/output/terminal.ts';
import * as ask from '../node/questions/tape.ts';
import { chooseMoment, type Moment } from './choosing/call.ts';
import { addCommand, callOption, contextOption, type JsonOption } from './definition/kinds.ts';

async function state(path: string, options: JsonOption & Partial<Moment>): Promise<void> {
  const { capture } = await readCapture(path);
  if (options.json) return printJson(ask.state(capture, options));
  const { call, context } = chooseMoment(capture, options);
  const cursor = new StateCursor(capture);
  const when = call < 0 ? 'at the start of the capture' : `after call ${call}, ${callText(capture, call)}`;
  await printLines([`Context ${context} ${when}`, '', ...treeText(stateTree(cursor, call, context))]);
}

export function addState(program: Command): void {
  addCommand(program, 'state', 'Print the GL state just after a call; a star marks what the call changed')
    .argument('<file>', 'a capture')
    .addOption(callOption())
    .addOption(contextOption())
    .action(state);
}
