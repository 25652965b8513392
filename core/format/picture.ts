/** Turns RGBA rows between GL's order, bottom first, and a picture's, top first. Works in place. */
export function flipRows<Pixels extends Uint8Array>(pixels: Pixels, width: number): Pixels {
  const rowBytes = width * 4;
  const spare = new Uint8Array(rowBytes);
  for (let top = 0, bottom = pixels.length - rowBytes; top < bottom; top += rowBytes, bottom -= rowBytes) {
    spare.set(pixels.subarray(top, top + rowBytes));
    pixels.copyWithin(top, bottom, bottom + rowBytes);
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
}
