import type { Picture } from '../../core/format/picture.ts';
import type { ImageFacts } from '../../core/state/image-ref.ts';
import type { Aspect } from '../../core/state/rules/paints.ts';
import { shortestFloat32 } from '../../core/text/numbers.ts';
import { fittedRange, type ImageValues, needsFitting, shownPicture, wholeRangeOf } from './display.ts';
import type { ImageContents } from './texels.ts';

/** Luminance and alpha formats are sampled into other channels than their first ones. */
export const componentsOf = ({ format, channels }: ImageFacts, aspect: Aspect): number =>
  aspect !== 'color' ? 1 : /^(LUMINANCE_)?ALPHA/.test(format) ? 4 : channels;

export const valuesOf = ({ width, height, values, facts, aspect, colorSpace }: ImageContents): ImageValues => ({
  colorSpace,
  width,
  height,
  values,
  components: componentsOf(facts, aspect),
});

/** The meaningful components of a pixel event's `before` or `after`, as `texelAt` gives them. */
export function shortTexel(texel: number[], facts: ImageFacts, aspect: Aspect): number[] {
  const kept = texel.slice(0, componentsOf(facts, aspect));
  return aspect === 'depth' || (aspect === 'color' && facts.values === 'float') ? kept.map(shortestFloat32) : kept;
}

/** What an image looks like before the user has chosen channels or a range. */
export function previewOf(contents: ImageContents): Picture {
  const image = valuesOf(contents);
  const channels = contents.facts.format.startsWith('ALPHA') ? 'a' : 'rgb';
  return shownPicture(
    image,
    channels,
    needsFitting(image, contents.aspect) ? fittedRange(image, channels) : wholeRangeOf(image),
  );
}
