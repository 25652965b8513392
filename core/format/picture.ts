/** Turns RGBA rows between GL's order, bottom first, and a picture's, top first. Works in place. */
export function flipRows<Pixels extends Uint8Array | Uint32Array>(pixels: Pixels, width: number): Pixels {
  const rowLength = width * 4;
  const spare = pixels.slice(0, rowLength);
  for (let top = 0, bottom = pixels.length - rowLength; top < bottom; top += rowLength, bottom -= rowLength) {
    spare.set(pixels.subarray(top, top + rowLength));
    pixels.copyWithin(top, bottom, bottom + rowLength);
    pixels.set(spare, bottom);
  }
  return pixels;
}

/** The bytes that stand for a half-float drawing buffer in a picture. */
export const floatsAsBytes = (floats: Float32Array): Uint8Array<ArrayBuffer> =>
  new Uint8Array(Uint8ClampedArray.from(floats, (value) => value * 255).buffer);

/** RGBA bytes as `readPixels` gives them, but with the top row first. */
export interface Picture {
  width: number;
  height: number;
  pixels: Uint8Array<ArrayBuffer>;
  /** Left out for sRGB. */
  colorSpace?: 'display-p3';
}
