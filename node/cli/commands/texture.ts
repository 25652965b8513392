import { type Command, InvalidArgumentError } from 'commander';
import { CHANNEL_CHOICES, type Range } from '../../../analysis/images/display.ts';
import { factsText, objectTitle } from '../../../analysis/images/draw-images.ts';
import type { Capture } from '../../../core/format/capture.ts';
import { grouped, plural, shortestFloat32 } from '../../../core/text/numbers.ts';
import { addImageOptions, IMAGE_HELP } from '../../../questions/choosing/image.ts';
import { addCommand, type JsonOption, oneOf, softwareOption } from '../../../questions/definition/kinds.ts';
import { alignColumns } from '../../../questions/formatting/columns.ts';
import { encodePng } from '../../../questions/formatting/png.ts';
import {
  listedImageJson,
  listImages,
  readTexture,
  type TextureOptions,
  textureJson,
} from '../../../questions/texture.ts';
import type { BrowserOptions } from '../../browser/launch.ts';
import { CommandError } from '../../command-error.ts';
import { printJson, printLines } from '../../output/terminal.ts';
import { prepareOutput, writeWhole } from '../../output/write-file.ts';
import { readCapture } from '../read-capture.ts';

type Options = JsonOption & BrowserOptions & TextureOptions & { png?: string; output?: string };

const NEED_AN_IMAGE = [
  'png',
  'output',
  'channels',
  'range',
  'flip',
  'at',
  'level',
  'layer',
  'face',
  'attachment',
  'aspect',
] as const;

function pairIn(text: string): [number, number] | undefined {
  const numbers = text
    .trim()
    .split(/\s*[,:]\s*|\s+/)
    .map((part) => (part === '' ? Number.NaN : Number(part)));
  return numbers.length === 2 && numbers.every(Number.isFinite) ? [numbers[0], numbers[1]] : undefined;
}

function parseRange(text: string): Range | 'fit' {
  if (/^(fit|auto)$/i.test(text.trim())) return 'fit';
  const range = pairIn(text);
  if (range && range[0] !== range[1]) return range;
  throw new InvalidArgumentError('It has to be "fit", or two different numbers such as 0,4.');
}

function parsePixel(text: string): [number, number] {
  const pixel = pairIn(text);
  if (pixel?.every((part) => Number.isInteger(part) && part >= 0)) return pixel;
  throw new InvalidArgumentError('It has to be two whole numbers such as 10,20.');
}

/** Needs no browser. */
function list(capture: Capture, options: Options): Promise<void> {
  const stray = NEED_AN_IMAGE.find((name) => options[name] !== undefined);
  if (stray) throw new CommandError(`--${stray} needs an image after the file: ${IMAGE_HELP}.`);
  const { call, context, images } = listImages(capture, options);
  if (options.json) return printJson({ call, context, images: images.map(listedImageJson) });
  const rows = images.map(({ id, facts, levels, readAs, writtenAs }) => [
    objectTitle(capture, id),
    facts
      ? [
          factsText(facts),
          levels.length > 1 && plural(levels.length, 'level'),
          facts.layers > 1 && plural(facts.layers, 'layer'),
        ]
          .filter(Boolean)
          .join(', ')
      : 'no storage',
    [readAs.length > 0 && `read as ${readAs.join(', ')}`, writtenAs.length > 0 && `target for ${writtenAs.join(', ')}`]
      .filter(Boolean)
      .join('; '),
  ]);
  return printLines([
    `The images of context ${context} after call ${call}:`,
    ...alignColumns(rows, ['left', 'left', 'left']),
  ]);
}

async function texture(path: string, name: string | undefined, options: Options): Promise<void> {
  const opened = await readCapture(path, options);
  if (name === undefined) return list(opened.capture, options);
  const { png: output = options.output } = options;
  if (output !== undefined) await prepareOutput(output, path);
  const read = await readTexture(opened, name, options);
  const { call, image, facts, title, range, statistics, texel } = read;
  if (output) await writeWhole(output, encodePng(read.shown()));
  if (options.json) return printJson({ ...textureJson(read), png: output && { file: output, range } });
  const rows = statistics.map(({ min, max, nan, infinite }, n) => [
    image.aspect === 'color' ? 'RGBA'[n] : image.aspect,
    String(min ?? ''),
    String(max ?? ''),
    grouped(nan),
    grouped(infinite),
  ]);
  const [black, white] = range.map((end) => (Number.isInteger(end) ? end : shortestFloat32(end)));
  await printLines([
    `${title} after call ${call}: ${factsText(facts)}`,
    ...alignColumns(
      [['', 'Least', 'Greatest', 'NaN', 'Infinite'], ...rows],
      ['left', 'right', 'right', 'right', 'right'],
    ),
    ...(texel ? [`At ${texel.x}, ${texel.y}: ${texel.value.join(' ')}`] : []),
    ...(output ? [`Wrote ${output}, with ${black} as black and ${white} as white.`] : []),
  ]);
}

export function addTexture(program: Command): void {
  const command = addCommand(
    program,
    'texture',
    'Read a texture, a render target or the canvas as of a call; or list them',
  )
    .argument('<file>', 'a capture')
    .argument('[image]', IMAGE_HELP);
  addImageOptions(command)
    .option('--at <x,y>', 'print the exact value of this texel, counted from the top left', parsePixel)
    .option('--png <file>', 'write it as a PNG')
    .option('-o, --output <file>', 'the same as --png')
    .option(
      '--channels <channels>',
      `what the PNG shows: ${CHANNEL_CHOICES.join(', ')} (default: rgba)`,
      oneOf(CHANNEL_CHOICES),
    )
    .option('--range <black,white>', 'the values that become black and white, or "fit"', parseRange)
    .option('--flip', "put GL's first row at the top of the PNG")
    .addOption(softwareOption())
    .action(texture);
}
