// What the depth buffer hides by mistake.

import { patchWhere } from '../../analysis/diagnosis/shown.ts';
import type { Suspect } from '../../analysis/diagnosis/suspect.ts';
import { setAt } from '../../analysis/draws/causes.ts';
import { clipPlanesOf } from '../../analysis/mesh/perspective.ts';
import type { Edit } from '../../analysis/values/edit.ts';
import * as GL from '../../core/api/gl.ts';
import { cached } from '../../core/collections/cached.ts';
import { plural } from '../../core/text/numbers.ts';
import { choicesAmong } from '../experiments/debugger/choose-fragment.ts';
import { DrawRunner } from '../experiments/debugger/draw-runner.ts';
import { pixelHistory } from '../experiments/pixel-history.ts';
import { fragmentsAt, type Pixel } from '../experiments/pixel-source.ts';
import { type Diagnosing, type Focused, settingEdit } from './diagnosing.ts';
import { missingDepthTest, wrongBlendOrder } from './order.ts';
import type { SurveyedDraw, SurveyedPass } from './survey.ts';

const MOST_TRIED = 2;
const LEAST_PIXELS = 8;
/** In steps of the depth buffer. */
const NUDGE = 6;
const SOLID_ALPHA = 0.9;

function fighting(diagnosing: Diagnosing, pass: SurveyedPass, [first, second]: SurveyedDraw[]): Suspect | undefined {
  const { experiment, sources } = diagnosing;
  const nudged = (units: number): Edit =>
    settingEdit(second.call, ['enable', GL.POLYGON_OFFSET_FILL], ['polygonOffset', 0, units]);
  // Where two only cross, a nudge moves their edge by less than a pixel. Where one lies on the other, it wins everywhere.
  const least = Math.max(LEAST_PIXELS, 0.02 * Math.min(first.seen.count, second.seen.count));
  const changes = [-NUDGE, NUDGE].map((units) => diagnosing.changedInPass(pass, [nudged(units)]).length);
  if (Math.min(...changes) < least) return undefined;
  const planes = [first, second]
    .map(({ call }) => clipPlanesOf(sources.inspections.placesOf({ call }, experiment.player)))
    .find(Boolean);
  const short = (distance: number): string =>
    distance > 1e9 ? 'too far off to tell' : `at about ${Number(distance.toPrecision(2))}`;
  const where = planes ? ` The near plane is ${short(planes.near)}, and the far plane ${short(planes.far)}.` : '';
  return {
    kind: 'z-fighting',
    likely: true,
    message: `${diagnosing.nameOf(second.call)} and ${diagnosing.nameOf(first.call, false)} show through each other in stripes or patches: in ${plural(changes[0] + changes[1], 'pixel')} they lie closer together than the depth buffer can tell.${where} Move them apart, move the near plane further out, or give one a polygon offset.`,
    ...diagnosing.about(second, first),
    size: changes[0] + changes[1],
    remedies: [
      {
        description: 'a polygon offset',
        edits: [settingEdit(second.call, ['enable', GL.POLYGON_OFFSET_FILL], ['polygonOffset', -1, -4 * NUDGE])],
      },
    ],
  };
}

/** The alpha of a draw's nearest fragment at a pixel. */
function nearestAlpha({ experiment, sources, pace }: Diagnosing, call: number, pixel: Pixel): number | undefined {
  const { contents } = sources.inspections;
  const runner = new DrawRunner(experiment, contents, call, pace);
  const fragments = fragmentsAt(experiment, { call, pixel, tests: ['culled'] });
  for (const choice of choicesAmong(experiment, contents, { call, pixel }, fragments)) {
    const color = runner.colorOf(choice, 0);
    if (color) return color[3];
  }
  return undefined;
}

async function hidingGlass(
  diagnosing: Diagnosing,
  pass: SurveyedPass,
  glass: SurveyedDraw,
  pixels: number[],
): Promise<Suspect | undefined> {
  const { experiment, pace } = diagnosing;
  const { image, width, height, node } = pass;
  const own = new Set(pixels);
  const { pixel } = patchWhere(width, height, (each) => own.has(each));
  const alpha = pixel && nearestAlpha(diagnosing, glass.call, pixel);
  if (!image || !pixel || alpha === undefined || (alpha > SOLID_ALPHA && glass.blending === 'covers')) return undefined;
  const events = await pixelHistory(experiment, {
    image,
    x: pixel[0],
    y: pixel[1],
    calls: [glass.call + 1, node.last],
    pace,
  });
  const hidden = events.find(({ outcome }) => outcome === 'depth');
  const what = hidden ? diagnosing.nameOf(hidden.call, false) : 'its own further parts';
  return {
    kind: 'transparent-writes-depth',
    // The far side of a glass is often left out on purpose.
    likely: !!hidden || alpha < 0.1,
    message: `${diagnosing.nameOf(glass.call)} is see-through, but hides ${what} in ${plural(pixels.length, 'pixel')}. It is drawn first and writes its depth${alpha > SOLID_ALPHA ? '' : `, even where its alpha is ${Number(alpha.toPrecision(2))}`}. Switch its depth writes off, draw it after what lies behind it, or discard its clear fragments.`,
    ...diagnosing.about(glass, ...(hidden ? [hidden] : [])),
    cause: setAt(experiment.before(glass.call).state, GL.DEPTH_WRITEMASK) ?? glass.call,
    size: pixels.length,
    isAbsence: true,
    remedies: [{ description: '`depthMask(false)`', edits: [settingEdit(glass.call, ['depthMask', false])] }],
  };
}

export async function findDepthFaults(diagnosing: Diagnosing, focused: Focused): Promise<Suspect[]> {
  const suspects: (Suspect | undefined)[] = [];
  const isFocused = (...calls: number[]): number => Number(calls.some((call) => focused.calls.has(call)));
  const meetings = diagnosing.passes
    .flatMap((pass) => pass.meetings.map((meeting) => ({ pass, ...meeting })))
    .filter(({ edges }) => edges >= LEAST_PIXELS);
  for (const { pass, calls } of meetings
    .sort((a, b) => isFocused(...b.calls) - isFocused(...a.calls) || b.edges - a.edges)
    .slice(0, MOST_TRIED)) {
    const draws = pass.draws.filter(({ call }) => calls.includes(call));
    if (draws[0].writesDepth) suspects.push(await diagnosing.attempt(() => fighting(diagnosing, pass, draws)));
  }

  const isGlass = ({ blending, writesDepth, seen, showsImage }: SurveyedDraw): boolean =>
    blending !== 'none' && writesDepth && seen.count > 0 && !showsImage;
  for (const pass of diagnosing.passes.filter(({ draws }) => draws.some(isGlass)).slice(-MOST_TRIED)) {
    const byCall = new Map(pass.draws.filter(isGlass).map((draw) => [draw.call, draw]));
    const pixelsByDraw = new Map<SurveyedDraw, number[]>();
    for (const pixel of diagnosing.changedInPass(
      pass,
      [...byCall.keys()].map((call) => settingEdit(call, ['depthMask', false])),
    )) {
      const draw = byCall.get(pass.ids[pixel] - 1);
      if (draw) cached(pixelsByDraw, draw, () => []).push(pixel);
    }
    const largest = [...pixelsByDraw]
      .filter(([, { length }]) => length >= LEAST_PIXELS)
      .sort(([a, ofA], [b, ofB]) => isFocused(b.call) - isFocused(a.call) || ofB.length - ofA.length);
    for (const [draw, pixels] of largest.slice(0, MOST_TRIED))
      suspects.push(await diagnosing.attempt(() => hidingGlass(diagnosing, pass, draw, pixels)));
  }
  for (const pass of diagnosing.passes.filter(({ ids }) => ids.length > 0).slice(-MOST_TRIED)) {
    suspects.push(await diagnosing.attempt(() => missingDepthTest(diagnosing, pass)));
    suspects.push(await diagnosing.attempt(() => wrongBlendOrder(diagnosing, pass)));
  }
  return suspects.filter((suspect) => suspect !== undefined);
}
