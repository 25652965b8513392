// Finished pictures that go through a curve which is meant for light.

import { valuesLeadingTo } from '../../analysis/debugger/origins.ts';
import type { Suspect } from '../../analysis/diagnosis/suspect.ts';
import { subjectOf } from '../../analysis/subjects/subjects.ts';
import { brightnessOf } from '../../analysis/trace/shares.ts';
import type { PixelRun } from '../experiments/debugger/pixel-run.ts';
import { isVarying } from '../experiments/tracing/cause.ts';
import { andOthers } from './choosing.ts';
import type { Diagnosing } from './diagnosing.ts';
import type { SurveyedDraw } from './survey.ts';

/** What comes out for a texel that is white, twice as bright, and far brighter. */
async function curveOf({ vary, index }: PixelRun, varied: number): Promise<number[]> {
  const changes = [1, 2, 64].map((grey) => ({ varied, variation: [0, 0, 0, grey] }));
  return (await vary(index, changes)).map(brightnessOf);
}

/** It leaves room above white, and comes near 1 ever more slowly. */
const hasShoulder = ([white, twice, most]: number[]): boolean =>
  white > 0.6 &&
  white < 0.96 &&
  twice > white + 0.01 &&
  twice < Math.min(0.99, 1.25 * white) &&
  Math.abs(most - 1) < 0.03;

async function laterCurveOf(diagnosing: Diagnosing, { pass }: SurveyedDraw): Promise<number[] | undefined> {
  const last = diagnosing.draws.findLast((draw) => draw.showsImage && draw.pass.image?.object === 0);
  if (!pass.image?.object || !last) return undefined;
  const found = await diagnosing.runAt(last.call, [last.pass.width >> 1, last.pass.height >> 1]);
  return found?.run.texels.length ? curveOf(found, 0) : undefined;
}

/** `varied` is the lookup that gives the draw its colour. */
export async function toneMappingFault(
  diagnosing: Diagnosing,
  group: SurveyedDraw[],
  found: PixelRun,
  varied: number,
): Promise<Suspect | undefined> {
  const [draw] = group;
  const isLit = valuesLeadingTo([found.output]).some((value) => isVarying(found.run, value));
  if (isLit) return undefined;
  const own = await curveOf(found, varied);
  const isLater = Math.abs(own[0] - 1) < 0.01;
  const curve = isLater ? await laterCurveOf(diagnosing, draw) : own;
  if (!curve || !hasShoulder(curve)) return undefined;
  const isThree = subjectOf(diagnosing.experiment.capture, draw.call)?.engine === 'three.js';
  const advice = isLater
    ? 'Draw it after the pass that maps the tones, or switch tone mapping off.'
    : isThree
      ? 'Set `material.toneMapped = false`.'
      : 'Switch tone mapping off for it.';
  return {
    kind: 'tone-mapped',
    likely: false,
    message: `${diagnosing.nameOf(draw.call)} may look dull. It is a picture with no lighting, yet it goes through tone mapping, so its white is shown as ${Math.round(255 * curve[0])} of 255. ${advice}${andOthers(group)}`,
    ...diagnosing.about(...group),
    size: draw.seen.count,
  };
}
