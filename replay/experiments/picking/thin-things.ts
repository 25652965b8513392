import { drawCallOf } from '../../../analysis/draws/draw-call.ts';
import * as GL from '../../../core/api/gl.ts';
import type { Pace } from '../../../core/steps/slices.ts';
import type { ExperimentReplay } from '../experiment-replay.ts';
import { fragmentsAt, type Pixel } from '../pixel-source.ts';
import { targetFactsOf } from '../stand-in-target.ts';
import { askSurvival, resultsOf, TESTS } from '../trials.ts';
import { unlessUnreadable } from './layers.ts';

/** Nobody can click on one pixel of a picture that is shown smaller. Gives the nearest that a line or a point has. */
export async function nearestThinPixel(
  experiment: ExperimentReplay,
  { calls, pixel, reach, pace }: { calls: number[]; pixel: Pixel; reach: number; pace: Pace },
): Promise<Pixel | undefined> {
  const { capture } = experiment;
  const thin = calls.filter((call) => {
    const record = capture.call(call);
    return record.fn.category === 'draw' && drawCallOf(record).mode < GL.TRIANGLES;
  });
  if (thin.length === 0) return undefined;
  const { height } = targetFactsOf(experiment.before(thin[0]))[0];
  const queries: WebGLQuery[] = [];
  for (const [n, call] of thin.entries()) {
    await pace(n / thin.length);
    queries.push(askSurvival(experiment.before(call), call, TESTS, [pixel[0], height - 1 - pixel[1]], reach));
  }
  const survives = await resultsOf(experiment.gl, queries);
  const found = thin.flatMap((call, n): Pixel[] => {
    const fragments =
      survives[n] && unlessUnreadable(() => fragmentsAt(experiment, { call, pixel, reach, tests: TESTS }));
    return (fragments || []).map(({ place: [x, y] }) => [Math.floor(x), height - 1 - Math.floor(y)]);
  });
  const distanceTo = ([x, y]: Pixel): number => Math.hypot(x - pixel[0], y - pixel[1]);
  return found.sort((a, b) => distanceTo(a) - distanceTo(b))[0];
}
