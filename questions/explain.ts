import type { Command } from 'commander';
import type { Explanation } from '../analysis/explain/explanation.ts';
import type { Capture } from '../core/format/capture.ts';
import { grouped, plural } from '../core/text/numbers.ts';
import type { BrowserOptions } from '../node/browser/launch.ts';
import { readCapture } from '../node/cli/read-capture.ts';
import { printJson, printLines } from '../node/output/terminal.ts';
import * as ask from '../node/questions/replay.ts';
import { addCommand, drawOption, type JsonOption, softwareOption } from './definition/kinds.ts';
import { callLine } from './formatting/call-line.ts';

function* explanationLines(capture: Capture, explanation: Explanation): Generator<string> {
  const { verdict, message, call, cause, stages, fix } = explanation;
  yield verdict;
  yield `  ${message}`;
  yield callLine(capture, 'call', call);
  if (cause !== undefined && cause !== call) yield callLine(capture, 'cause', cause);
  if (stages.length > 0) yield '';
  for (const { name, count } of stages) yield `  ${name.padEnd(14)}${grouped(count).padStart(12)}`;
  if (fix) yield* ['', `With ${fix.description} before it, the draw changes ${plural(fix.pixels, 'pixel')}.`];
}

async function explain(path: string, options: JsonOption & BrowserOptions & { call?: number }): Promise<void> {
  const opened = await readCapture(path, options);
  const { capture } = opened;
  const explanation = await ask.explain(opened, options.call);
  await (options.json ? printJson(explanation) : printLines(explanationLines(capture, explanation)));
}

export function addExplain(program: Command): void {
  addCommand(program, 'explain', 'Say why a draw left nothing on screen, or in how many pixels it shows')
    .argument('<file>', 'a capture')
    .addOption(drawOption())
    .addOption(softwareOption())
    .action(explain);
}
