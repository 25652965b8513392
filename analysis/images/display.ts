// From an image's values to bytes that a screen or a PNG can show.

import type { Picture } from '../../core/format/picture.ts';
import { shortestFloat32 } from '../../core/text/numbers.ts';
import type { Texels } from './texels.ts';

export interface ImageValues {
  width: number;
  height: number;
  /** Four for each texel, top row first. */
  values: Texels;
  /** How many of the four mean something. With 1, the picture is grey. */
  components: number;
  /** Texels that are 0 here have no value, and stay clear. */
  mask?: Uint8Array;
  colorSpace?: Picture['colorSpace'];
}

export const CHANNEL_CHOICES = ['rgb', 'rgba', 'r', 'g', 'b', 'a'] as const;
export type Channels = (typeof CHANNEL_CHOICES)[number];
/** The values that are shown as black and as white. */
export type Range = [black: number, white: number];

export const MARKS = { NaN: [255, 0, 255], Infinity: [255, 140, 0], '-Infinity': [0, 220, 255] };
export type Mark = keyof typeof MARKS;

export const wholeRangeOf = ({ values }: ImageValues): Range => [0, values instanceof Uint8Array ? 255 : 1];

/** Whether the whole range would show nothing of use: depths crowd near 1, and integers have no scale. */
export const needsFitting = ({ values }: ImageValues, aspect = 'color'): boolean =>
  aspect !== 'color' || values instanceof Int32Array || values instanceof Uint32Array;

/** The components that go to red, green and blue; or the one that is grey. */
function sourcesOf({ components }: ImageValues, channels: Channels): number[] {
  return channels.length === 1 ? ['rgba'.indexOf(channels)] : [0, 1, 2].slice(0, components);
}

/** The least and the greatest finite value of the shown channels. One value alone is set against 0. */
export function fittedRange(image: ImageValues, channels: Channels): Range {
  const { values, mask } = image;
  let [least, most] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (const source of sourcesOf(image, channels)) {
    for (let at = source; at < values.length; at += 4) {
      const value = values[at];
      if (!Number.isFinite(value) || mask?.[at >> 2] === 0) continue;
      if (value < least) least = value;
      if (value > most) most = value;
    }
  }
  if (least < most) return [least, most];
  return least === most && most !== 0 ? [Math.min(0, most), Math.max(0, most)] : wholeRangeOf(image);
}

/** The picture has straight alpha. `marks` counts the texels that are painted in a colour of `MARKS`. */
export function shownPicture(
  image: ImageValues,
  channels: Channels,
  [black, white]: Range,
): Picture & { marks: Partial<Record<Mark, number>> } {
  const { width, height, values, components, mask } = image;
  const bytes = new Uint8ClampedArray(width * height * 4);
  const sources = sourcesOf(image, channels);
  const hasAlpha = channels === 'rgba' && components === 4;
  const checked = values instanceof Float32Array ? [...sources, ...(hasAlpha ? [3] : [])] : [];
  const [scale, alphaScale] = [255 / (white - black), 255 / wholeRangeOf(image)[1]];
  const marks: Partial<Record<Mark, number>> = {};
  for (let at = 0; at < bytes.length; at += 4) {
    if (mask?.[at >> 2] === 0) continue;
    for (let n = 0; n < sources.length; n++) bytes[at + n] = (values[at + sources[n]] - black) * scale;
    if (sources.length === 1) bytes[at + 1] = bytes[at + 2] = bytes[at];
    bytes[at + 3] = hasAlpha ? values[at + 3] * alphaScale : 255;
    let odd = 0;
    for (const source of checked)
      if (!Number.isFinite(values[at + source]) && !Number.isNaN(odd)) odd = values[at + source];
    if (odd === 0) continue;
    const mark = String(odd) as Mark;
    marks[mark] = (marks[mark] ?? 0) + 1;
    bytes.set(MARKS[mark], at);
    bytes[at + 3] = 255;
  }
  return { width, height, pixels: new Uint8Array(bytes.buffer), marks, colorSpace: image.colorSpace };
}

export function flipped({ width, height, pixels, colorSpace }: Picture): Picture {
  const turned = new Uint8Array(pixels.length);
  const row = width * 4;
  for (let y = 0; y < height; y++) turned.set(pixels.subarray(y * row, (y + 1) * row), (height - 1 - y) * row);
  return { width, height, pixels: turned, colorSpace };
}

/** One texel's meaningful components, each float with the fewest digits that tell it from its neighbours. */
export function texelAt(
  { width, height, values, components, mask }: ImageValues,
  x: number,
  y: number,
): number[] | undefined {
  const at = y * width + x;
  if (x >= width || y >= height || mask?.[at] === 0) return undefined;
  const texel = [...values.subarray(at * 4, at * 4 + components)];
  return values instanceof Float32Array ? texel.map(shortestFloat32) : texel;
}

/** For each component. The least and the greatest are of its finite values, and null where it has none. */
export function statisticsOf({
  values,
  components,
}: ImageValues): { min: number | null; max: number | null; nan: number; infinite: number }[] {
  const short = (value: number): number | null =>
    !Number.isFinite(value) ? null : values instanceof Float32Array ? shortestFloat32(value) : value;
  return Array.from({ length: components }, (_, component) => {
    let [min, max, nan, infinite] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY, 0, 0];
    for (let at = component; at < values.length; at += 4) {
      const value = values[at];
      if (Number.isNaN(value)) nan++;
      else if (!Number.isFinite(value)) infinite++;
      else {
        min = Math.min(min, value);
        max = Math.max(max, value);
      }
    }
    return { min: short(min), max: short(max), nan, infinite };
  });
}
