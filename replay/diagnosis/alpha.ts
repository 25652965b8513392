// Alpha that is applied twice or not at all, and alpha that reaches the page.

import { alphaKindOf } from '../../analysis/diagnosis/fringes.ts';
import { patchWhere } from '../../analysis/diagnosis/shown.ts';
import type { Suspect } from '../../analysis/diagnosis/suspect.ts';
import { setAt } from '../../analysis/draws/causes.ts';
import { drawCallOf, mostInstances } from '../../analysis/draws/draw-call.ts';
import { callsOfFrame } from '../../analysis/frame-graph/frame-graph.ts';
import type { Edit } from '../../analysis/values/edit.ts';
import * as GL from '../../core/api/gl.ts';
import type { SettingCall } from '../../core/api/settings.ts';
import { plural } from '../../core/text/numbers.ts';
import { coverageOf, ownColorsOf } from '../experiments/coverage.ts';
import { pixelHistory } from '../experiments/pixel-history.ts';
import { TESTS } from '../experiments/trials.ts';
import { andOthers, groupsToTry } from './choosing.ts';
import { type Diagnosing, type Focused, settingEdit } from './diagnosing.ts';
import type { SurveyedDraw } from './survey.ts';

const MOST_TRIED = 4;
const LEAST_PIXELS = 8;
const OPAQUE = 250;

const forEach = (draws: { call: number }[], settings: SettingCall): Edit[] =>
  draws.map(({ call }) => settingEdit(call, settings));

const blendingWith = (source: number): SettingCall => [
  'blendFuncSeparate',
  source,
  GL.ONE_MINUS_SRC_ALPHA,
  GL.ONE,
  GL.ONE_MINUS_SRC_ALPHA,
];

function fringes(diagnosing: Diagnosing, group: SurveyedDraw[]): Suspect | undefined {
  const [{ call, factors, seen }] = group;
  const { experiment } = diagnosing;
  const kind = alphaKindOf(ownColorsOf(experiment, call));
  if (kind !== (factors[0] === GL.ONE ? 'straight' : 'premultiplied')) return undefined;
  const [source, why] =
    kind === 'straight'
      ? [
          GL.SRC_ALPHA,
          'light fringes. Its colours are not multiplied by their alpha, but its blending takes them to be. Upload the picture with `UNPACK_PREMULTIPLY_ALPHA_WEBGL`, or blend with `SRC_ALPHA`',
        ]
      : [
          GL.ONE,
          'dark fringes. Its colours already fade with their alpha, and its blending multiplies them by it again. Premultiply the picture and blend with `ONE`, or give its clear texels the colour of their neighbours',
        ];
  return {
    kind: 'alpha-twice',
    likely: true,
    message: `${diagnosing.nameOf(call)} has ${why}.${andOthers(group)}`,
    ...diagnosing.about(...group),
    cause: setAt(experiment.before(call).state, GL.BLEND_SRC_RGB),
    size: seen.count,
    remedies: [
      {
        description: `the source factor \`${kind === 'straight' ? 'SRC_ALPHA' : 'ONE'}\``,
        edits: forEach(group, blendingWith(source)),
      },
    ],
  };
}

/** One see-through shape in one colour, of which a lesser part is covered twice. */
function blendsWithItself(diagnosing: Diagnosing, [{ call, seen }]: SurveyedDraw[]): Suspect | undefined {
  const { experiment } = diagnosing;
  const { mode, subDraws } = drawCallOf(experiment.capture.call(call));
  if (mode < GL.TRIANGLES || mostInstances(subDraws) > 1) return undefined;
  const { views, samples } = coverageOf(experiment, call, { tests: TESTS.filter((test) => test !== 'discarded') });
  const twice = views[0].reduce((sum, count) => sum + Number(count >= 2 * samples), 0);
  if (twice < LEAST_PIXELS || twice > seen.count / 2) return undefined;
  const colors = new Set(new Uint32Array(ownColorsOf(experiment, call).buffer));
  colors.delete(0);
  if (colors.size !== 1 || new Uint8Array(Uint32Array.from(colors).buffer)[3] >= OPAQUE) return undefined;
  const edits = [settingEdit(call, ['enable', GL.DEPTH_TEST], ['depthFunc', GL.LESS], ['depthMask', true])];
  return {
    kind: 'blends-with-itself',
    likely: false,
    message: `${diagnosing.nameOf(call)} is see-through, and stronger in the ${plural(twice, 'pixel')} where it passes over itself. To blend each pixel once, use a stencil or depth test, or draw it opaque into a texture and blend that.`,
    ...diagnosing.about({ call }),
    size: twice,
    remedies: [{ description: 'a depth test that lets it pass once', edits }],
  };
}

async function canvasAlpha(diagnosing: Diagnosing, focused: Focused): Promise<Suspect | undefined> {
  const { experiment, picture, canvas, call: last, pace } = diagnosing;
  const { width, height, values } = picture;
  const isClear = (pixel: number): boolean => values[pixel * 4 + 3] < OPAQUE;
  const patch = patchWhere(width, height, isClear);
  const pointed = focused.trace?.steps[0];
  const [x, y] = pointed && isClear(pointed.y * width + pointed.x) ? [pointed.x, pointed.y] : (patch.pixel ?? []);
  if (patch.count < LEAST_PIXELS || x === undefined || y === undefined) return undefined;
  const [first] = callsOfFrame(experiment.capture, experiment.capture.frameOf(last));
  const events = await pixelHistory(experiment, { image: canvas, x, y, calls: [first, last], pace });
  const event = events.findLast(({ before, after }) => before[3] >= OPAQUE && after[3] < OPAQUE);
  const draw = event && diagnosing.drawAt(event.call);
  if (!draw) return undefined;
  const isBlended = draw.blending !== 'none';
  const group = draw.pass.draws.filter(
    ({ factors, blending }) => blending === draw.blending && String(factors) === String(draw.factors),
  );
  const advice = isBlended
    ? 'Its blending lowers the alpha too. Use `blendFuncSeparate` with `ONE, ONE_MINUS_SRC_ALPHA` for the alpha, or make the context with `alpha: false`.'
    : 'It writes its alpha with no blending. Switch blending on, write an alpha of 1, or make the context with `alpha: false`.';
  return {
    kind: 'canvas-alpha',
    likely: isBlended,
    message: `The page shows through the canvas in ${plural(patch.count, 'pixel')}, which makes them paler or darker. They were opaque until ${diagnosing.nameOf(draw.call, false)} left an alpha of ${Math.round(event.after[3] / 2.55)}%. ${advice}`,
    ...diagnosing.about(draw, ...group.filter((other) => other !== draw)),
    cause: setAt(experiment.before(draw.call).state, isBlended ? GL.BLEND_SRC_ALPHA : GL.BLEND),
    size: patch.count,
    remedies: [
      {
        description: "the canvas's alpha left as it was",
        edits: forEach(group, ['colorMask', true, true, true, false]),
      },
    ],
  };
}

export async function findAlphaFaults(diagnosing: Diagnosing, focused: Focused): Promise<Suspect[]> {
  const draws = diagnosing.draws.filter(
    ({ blending, factors, samplers, seen }) =>
      blending === 'covers' &&
      [GL.ONE, GL.SRC_ALPHA].includes(factors[0] as never) &&
      factors[1] === GL.ONE_MINUS_SRC_ALPHA &&
      samplers.length > 0 &&
      seen.count > 0,
  );
  const groups = groupsToTry(draws, focused, {
    keyOf: ({ program, factors, samplers }) => [program, factors, samplers.map(({ object }) => object)].join(),
    sizeOf: ({ seen }) => seen.count,
    most: MOST_TRIED,
  });
  const shapes = groupsToTry(
    diagnosing.draws.filter(
      ({ blending, samplers, testsDepth, seen }) =>
        blending === 'covers' && samplers.length === 0 && !testsDepth && seen.count > 0,
    ),
    focused,
    { keyOf: ({ call }) => call, sizeOf: ({ seen }) => seen.count, most: 2 },
  );
  const showsPage = await diagnosing.attempt(() => canvasAlpha(diagnosing, focused));
  return [
    ...(showsPage ? [showsPage] : []),
    ...(await diagnosing.suspectsOf(groups, fringes)),
    ...(await diagnosing.suspectsOf(shapes, blendsWithItself)).slice(0, 1),
  ];
}
