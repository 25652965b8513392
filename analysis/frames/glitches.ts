// Frames whose picture differs from both of their neighbours', more than those do from each other.

import { cached } from '../../core/collections/cached.ts';
import type { Capture } from '../../core/format/capture.ts';
import type { Picture } from '../../core/format/picture.ts';
import type { ImageRef } from '../../core/state/image-ref.ts';
import { previewOf } from '../images/contents.ts';
import { lastShownPaint, listPaints, type Paint, shownImageOf } from '../images/paint-targets.ts';
import type { ImageContents } from '../images/texels.ts';

/** The longer side of the small pictures that are compared. */
const COMPARED_SIDE = 96;
/** Of 255. Noise and dithering stay below it. */
const VISIBLE = 12;
/** Of the picture. */
const LEAST_SHARE = 0.0005;

/** For each frame, the call after which its picture is complete. The canvas is that of `context`, or the last painted. */
export function framePaintsOf(capture: Capture, context?: number): (Paint | undefined)[] {
  const paints = listPaints(capture);
  const shown = context ?? lastShownPaint(paints)?.context;
  const byFrame = new Map<number, Paint[]>();
  for (const paint of paints)
    if (paint.framebuffer === 0 || paint.isToLayer) cached(byFrame, capture.frameOf(paint.call), () => []).push(paint);
  return capture.manifest.frameEnds.map((_, frame) => lastShownPaint(byFrame.get(frame) ?? [], shown));
}

/**
 * The share of a picture's pixels that stand out: both neighbours are alike there and differ from it.
 * Something that moves leaves such pixels in every frame, which `oddFrames` allows for.
 */
export function shareStandingOut(before: Picture, own: Picture, after: Picture): number {
  if (before.width !== after.width || before.height !== after.height) return 0;
  if (own.width !== before.width || own.height !== before.height) return 1;
  const distance = (a: Picture, b: Picture, at: number): number =>
    Math.max(...[0, 1, 2, 3].map((n) => Math.abs(a.pixels[at + n] - b.pixels[at + n])));
  const { width, height } = own;
  const standsOut = new Uint8Array(width * height);
  let [count, lopsided] = [0, 0];
  for (let pixel = 0; pixel < standsOut.length; pixel++) {
    const [from, to] = [before, after].map((other) => distance(own, other, pixel * 4));
    const least = Math.min(from, to);
    lopsided += Number(from > VISIBLE) - Number(to > VISIBLE);
    standsOut[pixel] = Number(least > VISIBLE && least > 2 * distance(before, after, pixel * 4));
    // Single pixels come and go along every moving edge.
    count += Number(pixel % width > 0 && [0, 1, width, width + 1].every((back) => standsOut[pixel - back]));
  }
  // At a cut, it is far nearer to one neighbour than to the other.
  return Math.max(0, count - 0.75 * Math.abs(lopsided)) / standsOut.length;
}

/** `shares` has one of `shareStandingOut` for each frame, and none where a picture is missing. */
export function oddFrames(shares: (number | undefined)[]): number[] {
  return shares.flatMap((share = 0, frame) => {
    // Those next to an odd frame are measured against it, so they don't count.
    const others = [-5, -4, -3, -2, 2, 3, 4, 5].flatMap((step) => shares[frame + step] ?? []).sort((a, b) => a - b);
    const usual = others[others.length >> 1] ?? 0;
    const isPeak = share >= (shares[frame - 1] ?? 0) && share >= (shares[frame + 1] ?? 0);
    return share > LEAST_SHARE + 2 * usual && isPeak ? frame : [];
  });
}

/** Gives each frame's small picture in turn, with the `shares` for `oddFrames` of the frames before it. */
export async function* comparedFrames(
  paints: (Paint | undefined)[],
  imageAt: (image: ImageRef, call: number, size: { most: number }) => Promise<ImageContents>,
): AsyncGenerator<{ frame: number; picture?: Picture; shares: (number | undefined)[] }> {
  const shares: (number | undefined)[] = [];
  let [first, second]: (Picture | undefined)[] = [];
  for (const [frame, paint] of paints.entries()) {
    const picture = paint && previewOf(await imageAt(shownImageOf(paint), paint.call, { most: COMPARED_SIDE }));
    if (frame > 0) shares.push(first && second && picture && shareStandingOut(first, second, picture));
    yield { frame, picture, shares };
    [first, second] = [second, picture];
  }
}
