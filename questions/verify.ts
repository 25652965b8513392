import type { Command } from 'commander';
import { plural } from '../core/text/numbers.ts';
import type { BrowserOptions } from '../node/browser/launch.ts';
import { readCapture } from '../node/cli/read-capture.ts';
import { printJson, printLines } from '../node/output/terminal.ts';
import { prepareOutput, writeWhole } from '../node/output/write-file.ts';
import * as ask from '../node/questions/replay.ts';
import type { OpenedCapture } from '../node/replay-host/opened-capture.ts';
import type { Verification } from '../replay/verify/verification.ts';
import { chooseMoment, type Moment } from './choosing/call.ts';
import { addCommand, callOption, contextOption, type JsonOption, softwareOption } from './definition/kinds.ts';
import { encodePng } from './formatting/png.ts';

type Options = JsonOption & BrowserOptions & Partial<Moment> & { png?: string; verify?: boolean };
type SavedPicture = Moment & { file: string; width: number; height: number };

const MISMATCHES_SHOWN = 10;

async function savePicture(opened: OpenedCapture, moment: Moment, file: string): Promise<SavedPicture> {
  const picture = await ask.picture(opened, moment);
  const { call, context, width, height } = picture;
  await writeWhole(file, encodePng(picture));
  return { file, call, context, width, height };
}

function reportLines(verification: Verification, png?: SavedPicture): string[] {
  const { verdict, message, mismatches, obstacles, errors, renderer } = verification;
  // The verdict's own sentence names the first mismatch.
  const details = verdict === 'differs' ? mismatches.slice(1) : obstacles;
  const lines = [message, ...details.slice(0, MISMATCHES_SHOWN).map((detail) => `  ${detail.message}`)];
  if (details.length > MISMATCHES_SHOWN) lines.push('  --json lists more.');
  if (errors.length > 0) {
    const [{ call, error }] = errors;
    lines.push(`${plural(errors.length, 'call')} raised a GL error. The first is ${error}, at call ${call}.`);
  }
  lines.push(`Renderer: ${renderer}`);
  if (png) lines.push(`Wrote ${png.file}: context ${png.context} after call ${png.call}, ${png.width}×${png.height}.`);
  return lines;
}

async function replay(path: string, options: Options): Promise<void> {
  const opened = await readCapture(path, options);
  const moment = chooseMoment(opened.capture, options);
  if (options.png !== undefined) await prepareOutput(options.png, path);
  const verification = await ask.verify(opened);
  const png = options.png ? await savePicture(opened, moment, options.png) : undefined;
  if (options.verify && !verification.exact) process.exitCode = 1;
  await (options.json ? printJson({ ...verification, png }) : printLines(reportLines(verification, png)));
}

export function addReplay(program: Command): void {
  addCommand(program, 'replay', 'Replay a capture, and say whether that gives what the page showed')
    .argument('<file>', 'a capture')
    .option('--png <file>', "write the canvas's RGBA bytes as a PNG")
    .addOption(callOption())
    .addOption(contextOption())
    .option('--verify', 'exit with 1 unless the replay is exact')
    .addOption(softwareOption())
    .action(replay);
}
