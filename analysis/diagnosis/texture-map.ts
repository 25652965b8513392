// What is odd in how a draw lays a picture onto its target.

/** Where each pixel of a target reads one texture. */
export interface TextureMap {
  width: number;
  height: number;
  /** Four for each pixel, with the top row first: s, t, and 1 if it reads the texture at all. */
  places: Float32Array;
}

/** Bytes, with GL's last row first. */
export interface ReadPicture {
  width: number;
  height: number;
  values: Uint8Array;
}

/** The least and the greatest place along s, and then along t, in texels. */
export type Bounds = [[number, number], [number, number]];

/** Pixels over which the place moves on with no jump, such as one sprite of a batch. */
interface Piece {
  count: number;
  pixel: number;
  bounds: Bounds;
  /** It ends at the target's border, or where a surface recedes, so its bounds are not its own. */
  isCut: boolean;
}

const LEAST_PIXELS = 32;
/** In texels, from one pixel to the next. */
const LONGEST_STEP = 1.5;
/** Of 255: colours that anyone tells apart. */
const DISTINCT = 48;
const MOST_OF = 0.7;

const noBounds = (): Bounds => [
  [Infinity, -Infinity],
  [Infinity, -Infinity],
];

function widen(bounds: Bounds, { places }: TextureMap, pixel: number, { width, height }: ReadPicture): void {
  for (const axis of [0, 1]) {
    const at = places[pixel * 4 + axis] * (axis ? height : width);
    bounds[axis][0] = Math.min(bounds[axis][0], at);
    bounds[axis][1] = Math.max(bounds[axis][1], at);
  }
}

function* piecesOf(map: TextureMap, picture: ReadPicture): Generator<Piece> {
  const { width, height, places } = map;
  const isTaken = new Uint8Array(width * height);
  const stepOf = (a: number, b: number): number =>
    Math.max(
      Math.abs(places[a * 4] - places[b * 4]) * picture.width,
      Math.abs(places[a * 4 + 1] - places[b * 4 + 1]) * picture.height,
    );
  for (let first = 0; first < isTaken.length; first++) {
    if (isTaken[first] || !places[first * 4 + 2]) continue;
    const piece: Piece = { count: 0, pixel: first, bounds: noBounds(), isCut: false };
    const waiting = [first];
    isTaken[first] = 1;
    for (let pixel = waiting.pop(); pixel !== undefined; pixel = waiting.pop()) {
      const x = pixel % width;
      piece.count++;
      piece.isCut ||= x === 0 || x === width - 1 || pixel < width || pixel >= isTaken.length - width;
      widen(piece.bounds, map, pixel, picture);
      for (const next of [x > 0 ? pixel - 1 : -1, x < width - 1 ? pixel + 1 : -1, pixel - width, pixel + width]) {
        if (!places[next * 4 + 2]) continue;
        const step = stepOf(pixel, next);
        piece.isCut ||= step > LONGEST_STEP && step < 2 * LONGEST_STEP;
        if (isTaken[next] || step > LONGEST_STEP) continue;
        isTaken[next] = 1;
        waiting.push(next);
      }
    }
    if (piece.count >= LEAST_PIXELS) yield piece;
  }
}

/** `s` and `t` count texels. Undefined outside the picture. */
function colorAt({ width, height, values }: ReadPicture, s: number, t: number): Uint8Array | undefined {
  const at = ((height - 1 - t) * width + s) * 4;
  return s >= 0 && s < width && t >= 0 && t < height ? values.subarray(at, at + 4) : undefined;
}

const areDistinct = (a: Uint8Array, b: Uint8Array): boolean => a.some((part, n) => Math.abs(part - b[n]) > DISTINCT);

/** The line of texels that a side of a piece reads only in part, if it is the start of another tile. */
function foreignLine(
  picture: ReadPicture,
  bounds: Bounds,
  axis: number,
  side: number,
  isLinear: boolean,
): number | undefined {
  const outward = side ? 1 : -1;
  const reach = bounds[axis][side] + (isLinear ? outward / 2 : 0);
  const line = Math.floor(reach);
  const share = side ? reach - line : line + 1 - reach;
  if (isLinear ? share < 0.15 : share > 0.6) return undefined;
  const [from, to] = bounds[1 - axis].map(Math.floor);
  let foreign = 0;
  for (let along = from; along <= to; along++) {
    const [inner, outer, beyond] = [-1, 0, 1].map((step) => {
      const across = line + step * outward;
      return axis ? colorAt(picture, along, across) : colorAt(picture, across, along);
    });
    if (inner && outer && beyond && outer[3] > 128 && areDistinct(inner, outer) && !areDistinct(outer, beyond))
      foreign++;
  }
  return foreign >= MOST_OF * (to - from + 1) ? line : undefined;
}

export interface Bleed {
  pixel: number;
  /** What the piece reads, and what it should. */
  bounds: Bounds;
  within: Bounds;
  /** A column or a row of the texture that is another tile's, counted as GL does. */
  line: { axis: number; at: number };
  /** Only the filter reaches that line, and not the places themselves. */
  isByFilter: boolean;
}

/** The first tile of an atlas that takes in a neighbour's colours. */
export function bleedIn(map: TextureMap, picture: ReadPicture, isLinear: boolean): Bleed | undefined {
  for (const { pixel, bounds, isCut } of piecesOf(map, picture)) {
    if (isCut || bounds.some(([least, most]) => most - least < 3)) continue;
    const within = structuredClone(bounds);
    let line: Bleed['line'] | undefined;
    let isByFilter = true;
    for (const axis of [0, 1]) {
      for (const side of [0, 1]) {
        const at = foreignLine(picture, bounds, axis, side, isLinear);
        if (at === undefined) continue;
        within[axis][side] = at + (side ? -0.5 : 1.5);
        line ??= { axis, at };
        isByFilter &&= Math.floor(bounds[axis][side]) !== at;
      }
    }
    if (line) return { pixel, bounds, within, line, isByFilter };
  }
  return undefined;
}

/** Of each side of a picture. */
const SMALL_SHARE = 1 / 8;

/** What a draw reads, if that is a small and plain part of a picture that is not plain. */
export function plainPartIn(map: TextureMap, picture: ReadPicture): Bounds | undefined {
  const bounds = noBounds();
  for (let pixel = 0; pixel < map.width * map.height; pixel++)
    if (map.places[pixel * 4 + 2]) widen(bounds, map, pixel, picture);
  const sizes = [picture.width, picture.height];
  // One place for all vertices is how a palette is read.
  const isSmall = bounds.every(
    ([least, most], axis) => most - least > 0.01 && most - least <= SMALL_SHARE * sizes[axis],
  );
  const first = isSmall && colorAt(picture, Math.floor(bounds[0][0]), Math.floor(bounds[1][0]));
  if (!first) return undefined;
  const differsWithin = ([[left, right], [bottom, top]]: Bounds): boolean => {
    for (let t = Math.floor(bottom); t < top; t++)
      for (let s = Math.floor(left); s < right; s++)
        if (areDistinct(colorAt(picture, s, t) ?? first, first)) return true;
    return false;
  };
  return !differsWithin(bounds) && differsWithin(sizes.map((size) => [0, size]) as Bounds) ? bounds : undefined;
}

/** Whether a quad's two triangles each lay the picture on evenly, but in different ways. */
export function isKinked({ width, height, places }: TextureMap): boolean {
  const groups: { slopes: number[]; count: number }[] = [];
  const stride = Math.ceil(Math.sqrt(width * height) / 100);
  let all = 0;
  for (let y = 0; y < height - 1; y += stride) {
    for (let x = 0; x < width - 1; x += stride) {
      const [own, right, below] = [0, 1, width].map((step) => (y * width + x + step) * 4);
      if (!places[own + 2] || !places[right + 2] || !places[below + 2]) continue;
      const slopes = [right, below].flatMap((next) => [0, 1].map((n) => places[next + n] - places[own + n]));
      const group = groups.find((each) => distanceOf(each.slopes, slopes) < 0.01);
      if (group) group.count++;
      else if (groups.push({ slopes, count: 1 }) > 200) return false;
      all++;
    }
  }
  const [first, second] = groups.sort((a, b) => b.count - a.count);
  return (
    all >= LEAST_PIXELS &&
    second?.count > 0.1 * all &&
    first.count + second.count > 0.9 * all &&
    distanceOf(first.slopes, second.slopes) > 0.1
  );
}

/** As a share of the longer. */
const distanceOf = (a: number[], b: number[]): number =>
  Math.hypot(...a.map((part, n) => part - b[n])) / Math.max(Math.hypot(...a), Math.hypot(...b), Number.MIN_VALUE);
