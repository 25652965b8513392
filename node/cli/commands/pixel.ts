import type { Command } from 'commander';
import { OUTCOME_TEXTS } from '../../../analysis/draws/outcome.ts';
import { shortTexel } from '../../../analysis/images/contents.ts';
import { imageTitle } from '../../../analysis/images/draw-images.ts';
import { addImageOptions, IMAGE_HELP } from '../../../questions/choosing/image.ts';
import { addCommand, type JsonOption, softwareOption, wholeNumber } from '../../../questions/definition/kinds.ts';
import { alignColumns } from '../../../questions/formatting/columns.ts';
import { type PixelOptions, pixelHistory, pixelJson } from '../../../questions/pixel.ts';
import type { BrowserOptions } from '../../browser/launch.ts';
import { printJson, printLines } from '../../output/terminal.ts';
import { readCapture } from '../read-capture.ts';

type Options = JsonOption & BrowserOptions & PixelOptions;

async function pixel(path: string, x: number, y: number, options: Options): Promise<void> {
  const opened = await readCapture(path, options);
  const { capture } = opened;
  const history = await pixelHistory(opened, x, y, options);
  if (options.json) return printJson(pixelJson(history));
  const { call, image, facts, events } = history;
  const subject = `pixel ${x}, ${y} of ${image.object ? '' : 'the '}${imageTitle(capture, image, facts)} up to call ${call}`;
  if (events.length === 0) return printLines([`No call touched ${subject}.`]);
  const rows = events.map((event) => [
    String(event.call),
    event.name,
    ...[event.before, event.after].map((texel) => shortTexel(texel, facts, image.aspect).join(' ')),
    `${event.primitive ?? ''}${event.instance ? ` of instance ${event.instance}` : ''}`,
    OUTCOME_TEXTS[event.outcome] + (event.cause === undefined ? '' : `, as set by call ${event.cause}`),
  ]);
  const heading = ['Call', 'Function', 'Before', 'After', 'Primitive', 'Outcome'];
  await printLines([
    `The history of ${subject}:`,
    ...alignColumns([heading, ...rows], ['right', 'left', 'left', 'left', 'left', 'left']),
  ]);
}

export function addPixel(program: Command): void {
  const command = addCommand(program, 'pixel', 'List every call that touched one pixel, and what became of it')
    .argument('<file>', 'a capture')
    .argument('<x>', 'from the left', wholeNumber(0))
    .argument('<y>', 'from the top', wholeNumber(0))
    .option('--image <image>', `${IMAGE_HELP} (default: the canvas)`);
  addImageOptions(command).addOption(softwareOption()).action(pixel);
}
