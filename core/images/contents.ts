import type { ImageContents } from '../protocol/experiments.ts';
import type { ImageValues } from './display.ts';
import type { Aspect, ImageFacts } from './image-ref.ts';

/** Luminance and alpha formats are sampled into other channels than their first ones. */
export const componentsOf = ({ format, channels }: ImageFacts, aspect: Aspect): number =>
  aspect !== 'color' ? 1 : /^(LUMINANCE_)?ALPHA/.test(format) ? 4 : channels;

export const valuesOf = ({ width, height, values, facts, aspect }: ImageContents): ImageValues => ({
  width,
  height,
  values,
  components: componentsOf(facts, aspect),
});
