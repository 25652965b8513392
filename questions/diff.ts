import type { Command } from 'commander';
import { markedPicture } from '../analysis/diff/pictures.ts';
import { differenceJson, differenceLines } from '../analysis/diff/summary.ts';
import type { BrowserOptions } from '../node/browser/launch.ts';
import { readCapture } from '../node/cli/read-capture.ts';
import { CommandError } from '../node/command-error.ts';
import { printJson, printLines, tell } from '../node/output/terminal.ts';
import { prepareOutput, writeWhole } from '../node/output/write-file.ts';
import * as ask from '../node/questions/replay.ts';
import { addCommand, type JsonOption, softwareOption, wholeNumber } from './definition/kinds.ts';
import { encodePng } from './formatting/png.ts';

type Options = JsonOption & BrowserOptions & { call?: number; withCall?: number; png?: string };

const ENTRIES_SHOWN = 20;

async function diff(pathA: string, pathB: string | undefined, options: Options): Promise<void> {
  const { call, withCall, png } = options;
  if (pathB === undefined && (call === undefined || withCall === undefined))
    throw new CommandError('Name two captures, or one with --call and --with-call for two of its draws.');
  const a = await readCapture(pathA, options);
  const b = pathB === undefined ? undefined : await readCapture(pathB);
  for (const input of png === undefined ? [] : [pathA, pathB]) await prepareOutput(png as string, input);
  const difference = await ask.diff(a, b, options);
  if (!difference.same) process.exitCode = 1;
  if (png) {
    const marked = difference.pictures.map(markedPicture).find(Boolean);
    if (marked) await writeWhole(png, encodePng(marked));
    else tell(`${png} was not written: there are no differing pictures of one size.`);
  }
  await (options.json ? printJson(differenceJson(difference)) : printLines(differenceLines(difference, ENTRIES_SHOWN)));
}

export function addDiff(program: Command): void {
  addCommand(program, 'diff', 'Show what differs between two captures, or two draws; exit with 1 if anything does')
    .argument('<a>', 'a capture')
    .argument('[b]', 'another capture')
    .option('--call <index>', "compare this draw of A alone, with B's draw of the same index", wholeNumber(0))
    .option('--with-call <index>', 'the draw to compare it with: of B, or else of A', wholeNumber(0))
    .option('--png <file>', 'write a picture with the differing pixels in red')
    .addOption(softwareOption())
    .action(diff);
}
