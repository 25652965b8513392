import { valuesOf } from '../analysis/images/contents.ts';
import {
  type Channels,
  fittedRange,
  flipped,
  needsFitting,
  type Range,
  shownPicture,
  statisticsOf,
  texelAt,
  wholeRangeOf,
} from '../analysis/images/display.ts';
import { factsAt, imageObjectsOf, imageTitle, inputsOf, levelsOf, outputsOf } from '../analysis/images/draw-images.ts';
import type { Capture } from '../core/format/capture.ts';
import type { Picture } from '../core/format/picture.ts';
import type { ImageFacts } from '../core/state/image-ref.ts';
import { StateCursor } from '../core/state/state-cursor.ts';
import { jsonNumber } from '../core/text/numbers.ts';
import { CommandError } from '../node/command-error.ts';
import type { OpenedCapture } from '../node/replay-host/opened-capture.ts';
import { chooseMoment, type Moment } from './choosing/call.ts';
import { checkPixel, chooseImage, type ImageOptions } from './choosing/image.ts';

export type TextureOptions = ImageOptions & {
  channels?: Channels;
  range?: Range | 'fit';
  flip?: boolean;
  at?: [number, number];
};

interface ListedImage {
  id: number;
  kind: string;
  facts?: ImageFacts;
  levels: number[];
  readAs: string[];
  writtenAs: string[];
}

/** Needs no browser. */
export function listImages(capture: Capture, asked: Partial<Moment>): Moment & { images: ListedImage[] } {
  const { call, context } = chooseMoment(capture, asked);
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
    const facts = factsAt(cursor, { context, object: id, level: levels[0] });
    return { id, kind: 'canvas', ...capture.ref(id), facts, levels, readAs, writtenAs };
  });
  return { call, context, images };
}

export function listedImageJson({ facts, ...rest }: ListedImage): object {
  const { width = 0, height = 0, layers = 0, samples = 0, format = null, aspects = [] } = facts ?? {};
  return { ...rest, width, height, layers, samples, format, aspects };
}

type Texture = ReturnType<typeof chooseImage> & {
  title: string;
  /** The values that `shown` makes black and white. */
  range: Range;
  statistics: ReturnType<typeof statisticsOf>;
  texel?: { x: number; y: number; value: number[] };
  shown(): Picture;
};

export async function readTexture(opened: OpenedCapture, name: string, asked: TextureOptions): Promise<Texture> {
  const { at, channels = 'rgba' } = asked;
  const { call, image, facts } = chooseImage(opened.capture, name, asked);
  if (at) checkPixel(facts, ...at);
  const values = valuesOf(await opened.replay((replay) => replay.imageAt(image, call)));
  const title = imageTitle(opened.capture, image, facts);
  if (channels.length === 1 && 'rgba'.indexOf(channels) >= values.components)
    throw new CommandError(`${title} has no channel ${channels}.`);
  const scale = asked.range ?? (needsFitting(values, image.aspect) ? 'fit' : wholeRangeOf(values));
  const range = scale === 'fit' ? fittedRange(values, channels) : scale;
  const shown = (): Picture => {
    const picture = shownPicture(values, channels, range);
    return asked.flip ? flipped(picture) : picture;
  };
  const texel = at && { x: at[0], y: at[1], value: texelAt(values, ...at) ?? [] };
  return { call, image, facts, title, range, statistics: statisticsOf(values), texel, shown };
}

export function textureJson({ call, image, facts, statistics, texel }: Texture): object {
  const { width, height, format, layers, samples } = facts;
  const pixel = texel && { ...texel, value: texel.value.map(jsonNumber) };
  return { call, image, width, height, format, layers, samples, channels: statistics, pixel };
}
