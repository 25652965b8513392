import type { Picture } from '../../core/format/picture.ts';

/** Each pixel becomes the mean of `scale` × `scale`, a whole number, so that a place in it is easy to convert. */
export function shrunk(picture: Picture, longestSide: number): Picture & { scale: number } {
  const scale = Math.ceil(Math.max(picture.width, picture.height) / longestSide);
  if (scale <= 1) return { ...picture, scale: 1 };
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
  return { width, height, scale, pixels: Uint8Array.from(sums, (sum, n) => Math.round(sum / counts[n >> 2])) };
}
