// Tells what two correct drivers differ in from what a user would call wrong. Drivers round, filter textures and cover
// edges in their own ways, which makes thin or faint differences. docs/sharing.md has the measurements.

/** The steps of 255 by which a channel can be off through rounding alone. */
export const ROUNDING = 2;

/** How far all of a square may be off, in one channel and one direction. A missing object or a wrong colour is solid. */
const SQUARES = [
  { side: 2, most: 96 },
  { side: 3, most: 40 },
];
/** These grow with a picture whose shorter side is over `GROWING_FROM`, as do the texels of a shadow map that it shows. */
const FAINT_SQUARES = [
  { side: 5, most: 18 },
  { side: 8, most: 8 },
  { side: 16, most: 3 },
];
const GROWING_FROM = 400;
/** A stray pixel is this far from all the other picture's around it, as those of a missing line are. */
const STRAY = { distance: 32, tile: 32, most: 20 };
/** The share of the picture's contrast that may have moved. `slack` keeps a few pixels from deciding in a plain picture. */
const MOVED = { most: 0.2, slack: 4096 };

/** Four values for each pixel. */
export interface Rgba {
  width: number;
  height: number;
  values: Uint8Array | Float32Array | Int32Array | Uint32Array;
}

export interface Place {
  x: number;
  y: number;
}

/** Beyond any finite float's step. */
const [INFINITE, NOT_A_NUMBER] = [30_000, 60_000];

/** A float in steps of 255. Above 1, a step is a share of the value. */
function stepOf(value: number): number {
  const size = Math.abs(value);
  if (Number.isNaN(size)) return NOT_A_NUMBER;
  return Math.sign(value) * Math.min(255 * (size > 1 ? 1 + Math.log(size) : size), INFINITE);
}

/** No driver rounds an integer, so each unit is a whole range. */
function inSteps(values: Rgba['values']): ArrayLike<number> {
  if (values instanceof Uint8Array) return values;
  return values instanceof Float32Array ? values.map(stepOf) : Float64Array.from(values, (value) => value * 255);
}

export const areFloatsClose = (a: number, b: number): boolean => Math.abs(stepOf(a) - stepOf(b)) <= ROUNDING;

export function areNumbersClose(a: Rgba['values'], b: Rgba['values']): boolean {
  const [left, right] = [inSteps(a), inSteps(b)];
  for (let n = 0; n < left.length; n++) if (Math.abs(left[n] - right[n]) > ROUNDING) return false;
  return left.length === right.length;
}

interface Pair {
  width: number;
  height: number;
  a: ArrayLike<number>;
  b: ArrayLike<number>;
}

const pairOf = (a: Rgba, b: Rgba): Pair | undefined =>
  a.width === b.width && a.height === b.height
    ? { width: a.width, height: a.height, a: inSteps(a.values), b: inSteps(b.values) }
    : undefined;

/** Between two pixels, in the channel where it is largest. */
function distance(a: ArrayLike<number>, atA: number, b: ArrayLike<number>, atB: number): number {
  let most = 0;
  for (let n = 0; n < 4; n++) most = Math.max(most, Math.abs(a[atA * 4 + n] - b[atB * 4 + n]));
  return most;
}

/** `farPixels` are those that rounding does not explain. */
export function countDiffering(first: Rgba, second: Rgba): { differingPixels: number; farPixels: number } {
  const [pair, all] = [pairOf(first, second), second.width * second.height];
  if (!pair) return { differingPixels: all, farPixels: all };
  const counts = { differingPixels: 0, farPixels: 0 };
  for (let at = 0; at < all; at++) {
    const off = distance(pair.a, at, pair.b, at);
    if (off > 0) counts.differingPixels++;
    if (off > ROUNDING) counts.farPixels++;
  }
  return counts;
}

function solidSquare({ width, height, a, b }: Pair, { side, most }: (typeof SQUARES)[number]): Place | undefined {
  const [across, down] = [Math.min(side, width), Math.min(side, height)];
  for (let channel = 0; channel < 4; channel++) {
    /** How many pixels up from this row are off the same way, with that way's sign. */
    const columns = new Int32Array(width);
    for (let y = 0, at = channel; y < height; y++) {
      for (let x = 0, run = 0; x < width; x++, at += 4) {
        const off = a[at] - b[at];
        const way = off > most ? 1 : off < -most ? -1 : 0;
        columns[x] = way * columns[x] > 0 ? columns[x] + way : way;
        if (way * columns[x] < down) run = 0;
        else run = way * run > 0 ? run + way : way;
        if (way * run >= across) return { x: x - (across >> 1), y: y - (down >> 1) };
      }
    }
  }
  return undefined;
}

/** How far a pixel of `own` lies outside the range of the nine of `other` around it. */
function strayness({ width, height }: Pair, own: Pair['a'], other: Pair['b'], x: number, y: number): number {
  let most = 0;
  for (let channel = 0; channel < 4; channel++) {
    let [low, high] = [Infinity, -Infinity];
    for (let row = Math.max(y - 1, 0); row <= Math.min(y + 1, height - 1); row++) {
      for (let column = Math.max(x - 1, 0); column <= Math.min(x + 1, width - 1); column++) {
        low = Math.min(low, other[(row * width + column) * 4 + channel]);
        high = Math.max(high, other[(row * width + column) * 4 + channel]);
      }
    }
    const value = own[(y * width + x) * 4 + channel];
    most = Math.max(most, low - value, value - high);
  }
  return most;
}

function strayPixels(pair: Pair): Place | undefined {
  const { width, height, a, b } = pair;
  const counts = new Int32Array(Math.ceil(width / STRAY.tile));
  for (let y = 0, at = 0; y < height; y++) {
    if (y % STRAY.tile === 0) counts.fill(0);
    for (let x = 0; x < width; x++, at++) {
      if (distance(a, at, b, at) <= STRAY.distance) continue;
      const isStray = Math.max(strayness(pair, a, b, x, y), strayness(pair, b, a, x, y)) > STRAY.distance;
      if (isStray && ++counts[Math.floor(x / STRAY.tile)] > STRAY.most) return { x, y };
    }
  }
  return undefined;
}

/** A shift of a pixel leaves only thin differences, but leaves them at every edge. */
function movedEdges({ width, height, a, b }: Pair): Place | undefined {
  let [contrast, moved, worst, worstAt] = [MOVED.slack, 0, 0, 0];
  for (let at = 0; at < width * height; at++) {
    const [right, below] = [(at + 1) % width ? at + 1 : at, at + width < width * height ? at + width : at];
    const step = Math.max(
      Math.max(distance(a, at, a, right), distance(a, at, a, below)),
      Math.max(distance(b, at, b, right), distance(b, at, b, below)),
    );
    const off = Math.min(distance(a, at, b, at), step) - ROUNDING;
    contrast += Math.max(step - ROUNDING, 0);
    moved += Math.max(off, 0);
    if (off > worst) [worst, worstAt] = [off, at];
  }
  return moved > contrast * MOVED.most ? { x: worstAt % width, y: Math.floor(worstAt / width) } : undefined;
}

export function areCloseOnAverage(first: Rgba, second: Rgba): boolean {
  const pair = pairOf(first, second);
  if (!pair) return false;
  let total = 0;
  for (let n = 0; n < pair.a.length; n++) total += Math.min(Math.abs(pair.a[n] - pair.b[n]), 255);
  return total <= pair.a.length * ROUNDING;
}

/** A place where two pictures differ by more than two correct drivers do. Undefined if they are close. */
export function whereFar(first: Rgba, second: Rgba): Place | undefined {
  const pair = pairOf(first, second);
  if (!pair) return { x: 0, y: 0 };
  if (areNumbersClose(first.values, second.values)) return undefined;
  const scale = Math.max(Math.min(pair.width, pair.height) / GROWING_FROM, 1);
  const faint = FAINT_SQUARES.map(({ side, most }) => ({ side: Math.round(side * scale), most }));
  for (const square of [...SQUARES, ...faint]) {
    const place = solidSquare(pair, square);
    if (place) return place;
  }
  return strayPixels(pair) ?? movedEdges(pair);
}
