// Whether a soft picture, such as a blurred one, is still fading where it ends.

/** In pixels from the rim. The first is not on it, where antialiasing lowers the alpha too. */
const [NEAR, FAR] = [1, 4];
const VISIBLE_ALPHA = 20;
const LEAST_RISE = 3;
const LEAST_PIXELS = 32;

/** `colors` has four bytes for each pixel, and `covered` one. */
export function fadeAtRim(
  { width, height }: { width: number; height: number },
  colors: Uint8Array,
  covered: Uint8Array,
): { at: 'bounds' | 'border'; count: number } | undefined {
  const rims = { bounds: { all: 0, fading: 0 }, border: { all: 0, fading: 0 } };
  const isInside = (x: number, y: number): boolean => x >= 0 && x < width && y >= 0 && y < height;
  const isCovered = (x: number, y: number): boolean => isInside(x, y) && covered[y * width + x] > 0;
  const look = (x: number, y: number, inX: number, inY: number): void => {
    if (isCovered(x - inX, y - inY) || !isCovered(x + FAR * inX, y + FAR * inY)) return;
    const [near, far] = [NEAR, FAR].map((steps) => colors[((y + steps * inY) * width + x + steps * inX) * 4 + 3]);
    const rim = rims[isInside(x - inX, y - inY) ? 'bounds' : 'border'];
    rim.all++;
    rim.fading += Number(near >= VISIBLE_ALPHA && far >= near + LEAST_RISE);
  };
  for (let pixel = 0; pixel < width * height; pixel++) {
    if (!covered[pixel]) continue;
    const [x, y] = [pixel % width, Math.floor(pixel / width)];
    for (const step of [-1, 1]) {
      look(x, y, step, 0);
      look(x, y, 0, step);
    }
  }
  const { bounds, border } = rims;
  if (bounds.fading >= Math.max(LEAST_PIXELS, bounds.all / 4)) return { at: 'bounds', count: bounds.fading };
  return border.fading >= 1.5 * (width + height) ? { at: 'border', count: border.fading } : undefined;
}
