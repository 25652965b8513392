import { type Command, InvalidArgumentError } from 'commander';
import { encode } from 'fast-png';
import type { Capture } from '../../core/format/capture.ts';
import { valuesOf } from '../../core/images/contents.ts';
import {
  CHANNEL_CHOICES,
  type Channels,
  fittedRange,
  flipped,
  needsFitting,
  type Range,
  shownPicture,
  statisticsOf,
  texelAt,
  wholeRangeOf,
} from '../../core/images/display.ts';
import {
  factsAt,
  factsText,
  imageObjectsOf,
  imageTitle,
  inputsOf,
  levelsOf,
  objectTitle,
  outputsOf,
} from '../../core/images/draw-images.ts';
import { StateCursor } from '../../core/state/state-cursor.ts';
import { grouped, jsonNumber, plural, shortestFloat32 } from '../../core/views/numbers.ts';
import type { BrowserOptions } from '../browser/launch.ts';
import { CommandError } from '../command-error.ts';
import { addImageOptions, checkPixel, chooseImage, IMAGE_HELP, type ImageOptions } from '../image-choice.ts';
import { chooseMoment } from '../moment.ts';
import { alignColumns } from '../output/columns.ts';
import { printJson, printLines } from '../output/terminal.ts';
import { prepareOutput, writeWhole } from '../output/write-file.ts';
import { readCapture } from '../read-capture.ts';
import { withReplay } from '../replay/browser-replay.ts';
import { addCommand, type JsonOption, oneOf, softwareOption } from './options.ts';

type Options = JsonOption &
  BrowserOptions &
  ImageOptions & {
    png?: string;
    output?: string;
    channels?: Channels;
    range?: Range | 'fit';
    flip?: boolean;
    at?: [number, number];
  };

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
  const { call, context } = chooseMoment(capture, options);
  const cursor = new StateCursor(capture).seek(call);
  const state = cursor.contexts[context];
  if (!state) throw new CommandError(`Context ${context} does not exist yet at call ${call}.`);
  const record = call >= 0 ? capture.call(call) : undefined;
  const inputs = record?.fn.category === 'draw' && record.context === context ? inputsOf(state, context) : [];
  const outputs = outputsOf(cursor, context);
  const images = imageObjectsOf(cursor, context).map((id) => {
    const levels = levelsOf(cursor, id);
    const [readAs, writtenAs] = [inputs, outputs].map((used) =>
      used.filter(({ image }) => image?.object === id).map(({ role }) => role),
    );
    return {
      id,
      kind: 'canvas',
      ...capture.ref(id),
      facts: factsAt(cursor, { context, object: id, level: levels[0] }),
      levels,
      readAs,
      writtenAs,
    };
  });
  if (options.json) {
    const plain = images.map(({ facts, ...rest }) => {
      const { width = 0, height = 0, layers = 0, samples = 0, format = null, aspects = [] } = facts ?? {};
      return { ...rest, width, height, layers, samples, format, aspects };
    });
    return printJson({ call, context, images: plain });
  }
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
  const { file, capture } = await readCapture(path);
  if (name === undefined) return list(capture, options);
  const { at, channels = 'rgba', png: output = options.output } = options;
  const { call, image, facts } = chooseImage(capture, name, options);
  if (at) checkPixel(facts, ...at);
  if (output !== undefined) await prepareOutput(output, path);
  const values = valuesOf(await withReplay(file, options, (replay) => replay.imageAt(image, call)));
  const title = imageTitle(capture, image, facts);
  if (channels.length === 1 && 'rgba'.indexOf(channels) >= values.components)
    throw new CommandError(`${title} has no channel ${channels}.`);
  const scale = options.range ?? (needsFitting(values, image.aspect) ? 'fit' : wholeRangeOf(values));
  const range = scale === 'fit' ? fittedRange(values, channels) : scale;
  if (output) {
    const picture = shownPicture(values, channels, range);
    const { width, height, pixels } = options.flip ? flipped(picture) : picture;
    await writeWhole(output, encode({ width, height, data: pixels, channels: 4, depth: 8 }));
  }
  const statistics = statisticsOf(values);
  const value = at && texelAt(values, ...at);
  if (options.json) {
    const { width, height, format, layers, samples } = facts;
    const pixel = at && { x: at[0], y: at[1], value: value?.map(jsonNumber) };
    return printJson({
      call,
      image,
      width,
      height,
      format,
      layers,
      samples,
      channels: statistics,
      pixel,
      png: output && { file: output, range },
    });
  }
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
    ...(value ? [`At ${at.join(', ')}: ${value.join(' ')}`] : []),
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
