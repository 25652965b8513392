import type { Capture } from '../../core/format/capture.ts';
import { lastCanvasPaint, listPaints, type Paint } from '../images/paint-targets.ts';
import { keyedCall, keyedCallsOf } from './call-keys.ts';
import { type AlignedCall, alignCalls, describeCalls, differingArguments, differs } from './calls.ts';
import { DrawComparison, type Side } from './draws.ts';
import { comparePictures, type Shown } from './pictures.ts';
import type { Difference, PictureDifference } from './report.ts';

const MOST_CALLS = 1000;
/** State and contents are compared at this many of the first draws, and as many of the last. */
const DRAWS_AT_EACH_END = 1000;

function summed(
  sides: [Side, Side],
  calls: AlignedCall[],
  draws: DrawComparison,
  found: (PictureDifference | undefined)[],
): Difference {
  const differing = calls.filter(differs);
  const { groups } = draws;
  const pictures = found.filter((picture) => picture !== undefined);
  return {
    same: [differing, pictures, ...Object.values(groups)].every(({ length }) => length === 0),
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

export function* diffCaptures(sides: [Side, Side]): Generator<void, Difference> {
  const [a, b] = sides;
  const [paintsA, paintsB] = sides.map(({ capture }) => listPaints(capture));
  const [callsA, callsB] = sides.map(({ capture }) => keyedCallsOf(capture));
  const [contextsA, contextsB] = [contextsInOrder(a.capture, paintsA), contextsInOrder(b.capture, paintsB)];
  const draws = new DrawComparison(sides);
  const aligned: AlignedCall[][] = [];
  const pictures: (PictureDifference | undefined)[] = [];
  for (let n = 0; n < Math.max(contextsA.length, contextsB.length); n++) {
    const [left = -1, right = -1] = [contextsA[n], contextsB[n]];
    const calls = alignCalls([a.capture, b.capture], [callsA[left] ?? [], callsB[right] ?? []]);
    const pairs = calls.flatMap((pair): [number, number][] =>
      pair.a && pair.b && a.capture.call(pair.a.index).fn.category === 'draw' ? [[pair.a.index, pair.b.index]] : [],
    );
    pairs.splice(DRAWS_AT_EACH_END, pairs.length - 2 * DRAWS_AT_EACH_END);
    for (const pair of pairs) yield draws.compare(pair);
    aligned.push(calls);
    const shown = [shownAfter(a, lastCanvasPaint(paintsA, left)), shownAfter(b, lastCanvasPaint(paintsB, right))];
    pictures.push(comparePictures(`context ${left < 0 ? right : left}`, shown[0], shown[1]));
  }
  return summed(sides, aligned.flat(), draws, pictures);
}

export function diffDraws(sides: [Side, Side], calls: [number, number]): Difference {
  const [a, b] = sides.map(({ capture }, n) => {
    const { fn } = capture.call(calls[n]);
    if (fn.category !== 'draw') throw new RangeError(`Call ${calls[n]} is ${fn.name}, which is no draw.`);
    return keyedCall(capture, calls[n]);
  });
  const draws = new DrawComparison(sides);
  draws.compare(calls);
  const [left, right] = sides.map((side, n) =>
    shownAfter(
      side,
      listPaints(side.capture).find(({ call }) => call === calls[n]),
    ),
  );
  const pair = { a, b, differing: differingArguments(a, b, (id) => id) };
  return summed(sides, [pair], draws, [comparePictures('target', left, right)]);
}
