import type { Picture } from '../../core/format/picture.ts';
import { encodePng } from '../../questions/formatting/png.ts';

/** Some clients take no answer of over a million characters, and base64 adds a third. */
const MOST_PNG_BYTES = 680_000;
export const USUAL_SIDE = 1024;

/** A PNG within `longestSide`. Unless more than the usual side is asked for, it is also one that every client takes. */
export function pngToSend(picture: Picture, longestSide: number): { png: Uint8Array; shown: object } {
  let scale = Math.max(Math.ceil(Math.max(picture.width, picture.height) / longestSide), 1);
  for (; ; scale++) {
    const sent = shrunk(picture, scale);
    const png = encodePng(sent);
    if (png.length <= MOST_PNG_BYTES || longestSide > USUAL_SIDE)
      return { png, shown: { width: sent.width, height: sent.height, scale } };
  }
}

/** Each pixel becomes the mean of `scale` × `scale`, a whole number, so that a place in it is easy to convert. */
function shrunk(picture: Picture, scale: number): Picture {
  if (scale <= 1) return picture;
  const [width, height] = [Math.ceil(picture.width / scale), Math.ceil(picture.height / scale)];
  const sums = new Float64Array(width * height * 4);
  const counts = new Uint32Array(width * height);
  for (let y = 0, from = 0; y < picture.height; y++) {
    for (let x = 0; x < picture.width; x++) {
      const to = Math.floor(y / scale) * width + Math.floor(x / scale);
      counts[to]++;
      for (let channel = 0; channel < 4; channel++) sums[to * 4 + channel] += picture.pixels[from++];
    }
  }
  return { ...picture, width, height, pixels: Uint8Array.from(sums, (sum, n) => Math.round(sum / counts[n >> 2])) };
}
