import * as v from 'valibot';
import { valuesOf } from '../analysis/images/contents.ts';
import {
  CHANNEL_CHOICES,
  fittedRange,
  flipped,
  needsFitting,
  type Range,
  shownPicture,
  statisticsOf,
  texelAt,
  wholeRangeOf,
} from '../analysis/images/display.ts';
import { factsText, imageTitle } from '../analysis/images/draw-images.ts';
import type { Picture } from '../core/format/picture.ts';
import type { ImageRef } from '../core/state/image-ref.ts';
import { grouped, shortestFloat32 } from '../core/text/numbers.ts';
import { callOption, contextOption } from './choosing/call.ts';
import type { ChosenImage } from './choosing/image.ts';
import { checkPixel, chooseImage, IMAGE_HELP, imageName, partOptions } from './choosing/image.ts';
import { OUTPUT_FLAGS, pngOption } from './definition/file-options.ts';
import type { Kind } from './definition/kinds.ts';
import { oneOf, pairIn, pixelPlace, toggle } from './definition/kinds.ts';
import type { Asked } from './definition/options.ts';
import { TOOL_ONLY } from './definition/options.ts';
import type { Caveats, ReplayableCapture } from './definition/question.ts';
import { defineQuestion } from './definition/question.ts';
import { alignColumns } from './formatting/columns.ts';
import type { JsonNumber } from './formatting/json-number.ts';
import { jsonNumbers } from './formatting/json-number.ts';
import type { PictureWithPng } from './formatting/png.ts';
import { withPng } from './formatting/png.ts';
import { images } from './images.ts';

export interface TextureAnswer {
  call: number;
  image: ImageRef;
  width: number;
  height: number;
  format: string;
  layers: number;
  samples: number;
  /** The least and the greatest are of a channel's finite values. */
  channels: { min: number | null; max: number | null; nan: number; infinite: number }[];
  /** The texel that `at` names. */
  pixel?: { x: number; y: number; value: JsonNumber[] };
  /** The values that the picture shows as black and as white. */
  range: [black: number, white: number];
}

interface ReadTexture extends ChosenImage, Caveats {
  title: string;
  range: Range;
  statistics: TextureAnswer['channels'];
  texel?: { x: number; y: number; value: number[] };
  /** Where the command writes the picture. */
  file?: string;
  shown(): Picture;
}

const rangeKind: Kind<[black: number, white: number] | 'fit'> = {
  schema: v.union([
    v.literal('fit'),
    v.pipe(
      v.array(v.pipe(v.number(), v.finite())),
      v.length(2),
      v.check(([black, white]) => black !== white),
    ) as v.GenericSchema<unknown, number[]> as v.GenericSchema<unknown, Range>,
  ]),
  expects: '"fit", or two different numbers such as [0, 4]',
  parse(text) {
    if (/^(fit|auto)$/i.test(text.trim())) return 'fit';
    const range = pairIn(text);
    if (range && range[0] !== range[1]) return range;
    throw new Error('It has to be "fit", or two different numbers such as 0,4.');
  },
};

const options = {
  image: { kind: imageName, description: IMAGE_HELP, required: true, command: { required: false } },
  call: callOption,
  context: contextOption,
  ...partOptions,
  at: {
    kind: pixelPlace,
    placeholder: 'x,y',
    description: 'give the exact value of this texel, counted from the top left',
  },
  png: pngOption('write it as a PNG'),
  output: { ...pngOption('the same as --png'), flags: OUTPUT_FLAGS },
  channels: {
    kind: oneOf(CHANNEL_CHOICES),
    description: `what the PNG shows: ${CHANNEL_CHOICES.join(', ')} (default: rgba)`,
  },
  range: {
    kind: rangeKind,
    placeholder: 'black,white',
    description: 'the values that become black and white, or "fit"',
  },
  fit: { kind: toggle, description: 'show the least value as black and the greatest as white', ...TOOL_ONLY },
  flip: { kind: toggle, description: "put GL's first row at the top of the PNG" },
} as const;

async function readTexture(opened: ReplayableCapture, asked: Asked<typeof options>): Promise<ReadTexture> {
  const { at, channels = 'rgba' } = asked;
  const { call, image, facts } = await opened.run('Finding the image', chooseImage(opened.capture, asked.image, asked));
  if (at) checkPixel(facts, at.x, at.y);
  const values = valuesOf(await opened.replay((replay) => replay.imageAt(image, call)));
  const title = imageTitle(opened.capture, image, facts);
  if (channels.length === 1 && 'rgba'.indexOf(channels) >= values.components)
    throw new Error(`${title} has no channel ${channels}.`);
  const scale = asked.range ?? (asked.fit || needsFitting(values, image.aspect) ? 'fit' : wholeRangeOf(values));
  const range = scale === 'fit' ? fittedRange(values, channels) : scale;
  const shown = (): Picture => {
    const picture = shownPicture(values, channels, range);
    return asked.flip ? flipped(picture) : picture;
  };
  const texel = at && { ...at, value: texelAt(values, at.x, at.y) ?? [] };
  return {
    call,
    image,
    facts,
    title,
    range,
    statistics: statisticsOf(values),
    texel,
    file: asked.png ?? asked.output,
    shown,
    caveats: await opened.replay((replay) => replay.footing(image.context, call)),
  };
}

function textureJson({ call, image, facts, statistics, texel, range }: ReadTexture): TextureAnswer {
  const { width, height, format, layers, samples } = facts;
  const pixel = texel && { ...texel, value: jsonNumbers(texel.value) };
  return {
    call,
    image,
    width,
    height,
    format,
    layers,
    samples,
    channels: statistics,
    pixel,
    range,
  };
}

function textureLines({ call, image, facts, title, range, statistics, texel, file }: ReadTexture): string[] {
  const rows = statistics.map(({ min, max, nan, infinite }, n) => [
    image.aspect === 'color' ? 'RGBA'[n] : image.aspect,
    String(min ?? ''),
    String(max ?? ''),
    grouped(nan),
    grouped(infinite),
  ]);
  const [black, white] = range.map((end) => (Number.isInteger(end) ? end : shortestFloat32(end)));
  return [
    `${title} after call ${call}: ${factsText(facts)}`,
    ...alignColumns(
      [['', 'Least', 'Greatest', 'NaN', 'Infinite'], ...rows],
      ['left', 'right', 'right', 'right', 'right'],
    ),
    ...(texel ? [`At ${texel.x}, ${texel.y}: ${texel.value.join(' ')}`] : []),
    ...(file ? [`Wrote ${file}, with ${black} as black and ${white} as white.`] : []),
  ];
}

export const texture = defineQuestion({
  name: 'texture',
  description: 'Read a texture, a render target or the canvas as of a call',
  options,
  positional: ['image'],
  needsBrowser: true,
  answer: readTexture,
  json: (read) => ({ ...textureJson(read), png: read.file && { file: read.file, range: read.range } }),
  text: textureLines,
  picture: ({ shown }) => shown(),
  value: (read): TextureAnswer & PictureWithPng => ({ ...textureJson(read), ...withPng(read.shown()) }),
  command: {
    help: () => '\nWith no image, it lists them as `images` does.',
    run(_, asked, terminal) {
      if (asked.image !== undefined) return terminal.answer();
      const isGiven = (name: string): boolean => asked[name as keyof typeof options] !== undefined;
      const stray = Object.keys(options).find((name) => isGiven(name) && !(name in images.definition.options));
      if (stray) throw new Error(`--${stray} needs an image after the file: ${IMAGE_HELP}.`);
      return terminal.answer(images);
    },
  },
  tool: { advice: "It comes as a PNG, with each channel's range. Depth and stencil can be read too." },
});
