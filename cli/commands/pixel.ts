import type { Command } from 'commander';
import { shortTexel } from '../../core/images/contents.ts';
import { imageTitle } from '../../core/images/draw-images.ts';
import { OUTCOME_TEXTS } from '../../core/images/outcomes.ts';
import type { PixelEvent } from '../../core/protocol/experiments.ts';
import { jsonNumber } from '../../core/views/numbers.ts';
import type { BrowserOptions } from '../browser/launch.ts';
import { addImageOptions, checkPixel, chooseImage, IMAGE_HELP, type ImageOptions } from '../image-choice.ts';
import { alignColumns } from '../output/columns.ts';
import { printJson, printLines } from '../output/terminal.ts';
import { readCapture } from '../read-capture.ts';
import { withReplay } from '../replay/browser-replay.ts';
import { addCommand, type JsonOption, softwareOption, wholeNumber } from './options.ts';

type Options = JsonOption & BrowserOptions & ImageOptions & { image?: string };
type NamedEvent = PixelEvent & { name: string; primitive?: number; instance?: number };

async function pixel(path: string, x: number, y: number, options: Options): Promise<void> {
  const { file, capture } = await readCapture(path);
  const { call, image, facts } = chooseImage(capture, options.image ?? 'canvas', options);
  checkPixel(facts, x, y);
  const events: NamedEvent[] = [];
  await withReplay(file, options, async (replay) => {
    for (const event of await replay.pixelHistory(image, x, y, call)) {
      const { name, category } = capture.call(event.call).fn;
      // A draw with too many vertices to inspect still has its place in the history.
      const source = category === 'draw' ? await replay.primitiveAt(event.call, x, y).catch(() => null) : null;
      events.push({ ...event, name, ...source });
    }
  });
  if (options.json) {
    const plain = events.map((event) => ({
      ...event,
      before: event.before.map(jsonNumber),
      after: event.after.map(jsonNumber),
    }));
    return printJson({ image, x, y, call, events: plain });
  }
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
