/** How the page composites a canvas: without alpha, or with colours that are or are not multiplied by it. */
export type AlphaMode = 'opaque' | 'premultiplied' | 'straight';

/** Turns a canvas's own bytes into those of an `ImageData`, whose alpha is straight. */
export function displayPixels(pixels: Uint8Array, mode: AlphaMode): Uint8ClampedArray<ArrayBuffer> {
  const shown = new Uint8ClampedArray(pixels);
  if (mode === 'straight') return shown;
  for (let at = 0; at < shown.length; at += 4) {
    if (shown[at + 3] === 255) continue;
    if (mode === 'opaque') {
      shown[at + 3] = 255;
      continue;
    }
    // A colour brighter than its alpha adds light to the page. Straight alpha can show that only by covering more.
    const alpha = Math.max(shown[at], shown[at + 1], shown[at + 2], shown[at + 3]);
    for (let channel = at; alpha > 0 && channel < at + 3; channel++) shown[channel] = (shown[channel] * 255) / alpha;
    shown[at + 3] = alpha;
  }
  return shown;
}
