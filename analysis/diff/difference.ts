import type { Capture } from '../../core/format/capture.ts';
import type { Steps } from '../../core/steps/steps.ts';
import { pageRendererOf } from '../calls/info.ts';
import { lastCanvasPaint, listPaints, type Paint } from '../images/paint-targets.ts';
import type { Texels } from '../images/texels.ts';
import { keyedCall, keyedCallsOf } from './call-keys.ts';
import { type AlignedCall, alignCalls, describeCalls, differingArguments, differs } from './calls.ts';
import { DrawComparison, type Side } from './draws.ts';
import { comparePictures, type Shown } from './pictures.ts';
import type { Difference, PictureDifference } from './report.ts';

const MOST_CALLS = 1000;
/** State and contents are compared at this many of the first draws, and as many of the last. */
const DRAWS_AT_EACH_END = 1000;

const LIMITS_OF_ANY_CONTEXT = ['textureSize', 'textureUnits', 'viewportWidth', 'uniformBufferAlignment'] as const;

/** Undefined unless both captures name theirs. */
function differingRenderers(...captures: [Capture, Capture]): [string, string] | undefined {
  const [a, b] = captures.map(({ manifest }) => pageRendererOf(manifest));
  return a && b && a !== b ? [a, b] : undefined;
}

/** An older capture names no renderer, but its limits may show that it was another. */
export function differByDriver(...captures: [Capture, Capture]): boolean {
  const [a, b] = captures.map(({ manifest }) => manifest.contexts);
  const hasOtherLimits = a.some(({ api, limits }) => {
    const theirs = b.find((each) => each.api === api)?.limits;
    return theirs && LIMITS_OF_ANY_CONTEXT.some((limit) => limits[limit] !== theirs[limit]);
  });
  return hasOtherLimits || differingRenderers(...captures) !== undefined;
}

function summed(
  sides: [Side, Side],
  calls: AlignedCall[],
  draws: DrawComparison,
  found: (PictureDifference | undefined)[],
  tolerant: boolean,
): Difference {
  const differing = calls.filter(differs);
  const { groups } = draws;
  const pictures = found.filter((picture) => picture !== undefined);
  const renderers = differingRenderers(sides[0].capture, sides[1].capture);
  return {
    same: [differing, pictures, ...Object.values(groups)].every(({ length }) => length === 0),
    ...(tolerant && { tolerant }),
    ...(renderers && { renderers }),
    differingCalls: differing.length,
    calls: differing.slice(0, MOST_CALLS).map((each) => describeCalls([sides[0].capture, sides[1].capture], each)),
    ...groups,
    pictures,
  };
}

function shownAfter(side: Side, paint: Paint | undefined): Shown {
  if (paint?.framebuffer) return paint.target ? side.imageAt(paint.target, paint.call) : null;
  const picture = paint && side.pictureAt(paint.call, paint.context);
  return picture ? { ...picture, values: picture.pixels } : null;
}

/** Those that draw come first, since an engine may try out others. */
function contextsInOrder(capture: Capture, paints: Paint[]): number[] {
  const painting = new Set(paints.map(({ context }) => context));
  return [...capture.manifest.contexts.keys()].sort((a, b) => Number(painting.has(b)) - Number(painting.has(a)));
}

/** These stand in for the replays' where this machine can't draw a side as the page's did. */
function picturesOfPages(sides: [Side, Side], contexts: [number, number]): Shown[] | undefined {
  if (contexts.includes(-1) || !sides.some((side) => side.isIncomplete())) return undefined;
  const pictures = sides.flatMap((side, n) => side.pagePicture(contexts[n]) ?? []);
  return pictures.length < 2
    ? undefined
    : pictures.map(({ pixels, ...size }) => ({ ...size, values: pixels as Texels }));
}

export function* diffCaptures(sides: [Side, Side], tolerant: boolean): Steps<Difference> {
  const [a, b] = sides;
  const [paintsA, paintsB] = sides.map(({ capture }) => listPaints(capture));
  const [callsA, callsB] = sides.map(({ capture }) => keyedCallsOf(capture, tolerant));
  const [contextsA, contextsB] = [contextsInOrder(a.capture, paintsA), contextsInOrder(b.capture, paintsB)];
  const draws = new DrawComparison(sides, tolerant);
  const aligned: AlignedCall[][] = [];
  const pictures: (PictureDifference | undefined)[] = [];
  const contexts = Math.max(contextsA.length, contextsB.length);
  for (let n = 0; n < contexts; n++) {
    const [left = -1, right = -1] = [contextsA[n], contextsB[n]];
    const calls = alignCalls([a.capture, b.capture], [callsA[left] ?? [], callsB[right] ?? []]);
    const pairs = calls.flatMap((pair): [number, number][] =>
      pair.a && pair.b && a.capture.call(pair.a.index).fn.category === 'draw' ? [[pair.a.index, pair.b.index]] : [],
    );
    pairs.splice(DRAWS_AT_EACH_END, pairs.length - 2 * DRAWS_AT_EACH_END);
    for (const [done, pair] of pairs.entries()) {
      yield (n + done / pairs.length) / contexts;
      draws.compare(pair);
    }
    aligned.push(calls);
    const shown = [shownAfter(a, lastCanvasPaint(paintsA, left)), shownAfter(b, lastCanvasPaint(paintsB, right))];
    const [first, second] = picturesOfPages(sides, [left, right]) ?? shown;
    pictures.push(comparePictures(`context ${left < 0 ? right : left}`, first, second, tolerant));
  }
  return summed(sides, aligned.flat(), draws, pictures, tolerant);
}

export function diffDraws(sides: [Side, Side], calls: [number, number], tolerant: boolean): Difference {
  const [a, b] = sides.map(({ capture }, n) => {
    const { fn } = capture.call(calls[n]);
    if (fn.category !== 'draw') throw new RangeError(`Call ${calls[n]} is ${fn.name}, which is no draw.`);
    return keyedCall(capture, calls[n]);
  });
  const draws = new DrawComparison(sides, tolerant);
  draws.compare(calls);
  const [left, right] = sides.map((side, n) =>
    shownAfter(
      side,
      listPaints(side.capture).find(({ call }) => call === calls[n]),
    ),
  );
  const pair = { a, b, differing: differingArguments(a, b, (id) => id) };
  return summed(sides, [pair], draws, [comparePictures('target', left, right, tolerant)], tolerant);
}
