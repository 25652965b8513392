import type { Contour } from './pick.ts';

/** 1 for each pixel that belongs, top row first. */
export interface Mask {
  width: number;
  height: number;
  pixels: Uint8Array;
}

/** A cloud of points would otherwise make a path that takes seconds to paint. */
const MOST_LINES = 20_000;

function halved({ width, height, pixels }: Mask): Mask {
  const half = { width: Math.ceil(width / 2), height: Math.ceil(height / 2) };
  const kept = new Uint8Array(half.width * half.height);
  for (let y = 0; y < height; y++)
    for (let x = 0; x < width; x++) kept[(y >> 1) * half.width + (x >> 1)] |= pixels[y * width + x];
  return { ...half, pixels: kept };
}

/** Each straight run of edges between a pixel that belongs and one that does not. It stops once there are too many. */
function linesOf({ width, height, pixels }: Mask, scale: number): string[] {
  const lines: string[] = [];
  const has = (x: number, y: number): number =>
    x >= 0 && y >= 0 && x < width && y < height ? pixels[y * width + x] : 0;
  for (const isUpright of [false, true]) {
    const [acrossEnd, alongEnd] = isUpright ? [width, height] : [height, width];
    for (let across = 0; across <= acrossEnd && lines.length <= MOST_LINES; across++) {
      for (let along = 0, from = -1; along <= alongEnd; along++) {
        const isEdge = isUpright
          ? has(across - 1, along) !== has(across, along)
          : has(along, across - 1) !== has(along, across);
        if (isEdge && from < 0) from = along;
        if (isEdge || from < 0) continue;
        const [at, start, length] = [across * scale, from * scale, (along - from) * scale];
        lines.push(isUpright ? `M${at} ${start}v${length}` : `M${start} ${at}h${length}`);
        from = -1;
      }
    }
  }
  return lines;
}

export function contourOf(mask: Mask): Contour {
  for (let [coarse, scale] = [mask, 1]; ; [coarse, scale] = [halved(coarse), scale * 2]) {
    const lines = linesOf(coarse, scale);
    if (lines.length <= MOST_LINES) return { width: mask.width, height: mask.height, path: lines.join('') };
  }
}
