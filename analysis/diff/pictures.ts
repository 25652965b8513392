import type { Picture } from '../../core/format/picture.ts';
import { differingTexels } from '../images/difference.ts';
import type { Texels } from '../images/texels.ts';
import { whereFar } from './closeness.ts';
import type { PictureDifference } from './report.ts';

/** A canvas or a render target, top row first. */
export type Shown = { width: number; height: number; values: Texels } | null;

function asPicture(image: Shown): Picture | null {
  if (!image) return null;
  const { width, height, values } = image;
  if (values instanceof Uint8Array) return { width, height, pixels: values };
  const scale = values instanceof Float32Array ? 255 : 1;
  return { width, height, pixels: new Uint8Array(Uint8ClampedArray.from(values, (value) => value * scale).buffer) };
}

export function comparePictures(name: string, a: Shown, b: Shown, tolerant: boolean): PictureDifference | undefined {
  if (tolerant && a && b && !whereFar(a, b)) return undefined;
  const pictures = { name, a: asPicture(a), b: asPicture(b) };
  if (!a || !b || a.width !== b.width || a.height !== b.height) {
    const differingPixels = Math.max(...[a, b].map((side) => (side ? side.width * side.height : 0)));
    return a || b ? { ...pictures, differingPixels } : undefined;
  }
  const differing = differingTexels(a.values, b.values);
  let [differingPixels, largest, left, top, right, bottom] = [0, 0, a.width, a.height, 0, 0];
  for (let at = differing.indexOf(1); at >= 0; at = differing.indexOf(1, at + 1)) {
    const [x, y] = [at % a.width, Math.floor(at / a.width)];
    differingPixels++;
    [left, top, right, bottom] = [Math.min(left, x), Math.min(top, y), Math.max(right, x), y];
    for (let n = at * 4; n < at * 4 + 4; n++) largest = Math.max(largest, Math.abs(a.values[n] - b.values[n]) || 0);
  }
  const box = { x: left, y: top, width: right - left + 1, height: bottom - top + 1 };
  return differingPixels > 0 ? { ...pictures, differingPixels, largest, box } : undefined;
}

/** Side a, faded, with each pixel that differs in red. Null unless both sides are of one size. */
export function markedPicture({ a, b, box }: PictureDifference): Picture | null {
  if (!a || !b || !box) return null;
  const pixels = new Uint8Array(a.pixels.length);
  for (const [n, differs] of differingTexels(a.pixels, b.pixels).entries()) {
    const grey = 150 + (a.pixels[n * 4] + a.pixels[n * 4 + 1] + a.pixels[n * 4 + 2]) / 9;
    pixels.set(differs ? [230, 0, 40, 255] : [grey, grey, grey, 255], n * 4);
  }
  return { ...a, pixels };
}
