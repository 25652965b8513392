import type { Command } from 'commander';
import { TRIM_SECONDS, trimSentences } from '../analysis/trim/trimmed.ts';
import type { BrowserOptions } from '../node/browser/launch.ts';
import { readCapture } from '../node/cli/read-capture.ts';
import { printJson, printLines } from '../node/output/terminal.ts';
import { prepareOutput, writeWhole } from '../node/output/write-file.ts';
import * as ask from '../node/questions/replay.ts';
import { addCommand, amount, callOption, type JsonOption, softwareOption } from './definition/kinds.ts';

type Options = JsonOption & BrowserOptions & { output: string; call?: number; seconds: number };

async function trim(path: string, options: Options): Promise<void> {
  const { output } = options;
  const opened = await readCapture(path, options);
  await prepareOutput(output, path);
  const trimmed = await ask.trim(opened, options);
  await writeWhole(output, trimmed.file);
  if (options.json) await printJson({ ...trimmed, file: output, bytes: trimmed.file.length });
  else await printLines([`Wrote ${output}.`, ...trimSentences(trimmed, opened.file.length)]);
}

export function addTrim(program: Command): void {
  addCommand(program, 'trim', 'Write the smallest capture that gives the same picture at one call')
    .argument('<file>', 'a capture')
    .requiredOption('-o, --output <file>', 'the capture to write')
    .addOption(callOption())
    .option('--seconds <s>', 'how long to try dropping calls that might matter', amount('s', [0, 86_400]), TRIM_SECONDS)
    .addOption(softwareOption())
    .action(trim);
}
