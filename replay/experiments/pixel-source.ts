import { drawCallOf, mostInstances } from '../../analysis/draws/draw-call.ts';
import { primitiveAt } from '../../analysis/mesh/screen.ts';
import { shaderOf } from '../../analysis/shaders/sources.ts';
import { instanceTellingShader } from '../../analysis/shaders/vertex-variants.ts';
import * as GL from '../../core/api/gl.ts';
import { FRAGMENT_PREAMBLE } from '../../core/api/helper-shaders.ts';
import type { Inspections } from '../inspection/inspections.ts';
import { hideOnlyItself, withTrial } from './coverage.ts';
import type { ExperimentReplay } from './experiment-replay.ts';
import { targetFactsOf } from './stand-in-target.ts';
import { linkInUse, useVariant } from './trials.ts';

const FRAGMENT = `${FRAGMENT_PREAMBLE}flat in int gltape_instance; out uvec4 id; void main() { id = uvec4(gltape_instance + 1); }`;

/** The nearest instance at a pixel from the bottom left, a culled one if there is no other, or -1. */
function instanceAt(experiment: ExperimentReplay, call: number, x: number, y: number): number {
  return withTrial(experiment, call, { formats: [GL.RGBA32UI], tests: ['culled'] }, (target, borrowed, draw) => {
    const { gl } = borrowed;
    hideOnlyItself(borrowed, target);
    gl.enable(GL.SCISSOR_TEST);
    gl.scissor(x, y, 1, 1);
    useVariant(experiment, borrowed, FRAGMENT, instanceTellingShader(shaderOf(linkInUse(experiment), 'vertex')));
    const nearest = (): number => {
      draw();
      return target.read(new Uint32Array(4), { area: { x, y, width: 1, height: 1 } })[0] - 1;
    };
    const facing = nearest();
    gl.disable(GL.CULL_FACE);
    return facing < 0 ? nearest() : facing;
  });
}

/** The draw's nearest primitive at a pixel of its target, counted from the top left. */
export function sourceAt(
  experiment: ExperimentReplay,
  inspections: Inspections,
  call: number,
  x: number,
  y: number,
): { instance: number; primitive: number } | null {
  const fromBottom = targetFactsOf(experiment.before(call))[0].height - 1 - y;
  const isSingle = mostInstances(drawCallOf(experiment.capture.call(call)).subDraws) === 1;
  const instance = isSingle ? 0 : instanceAt(experiment, call, x, fromBottom);
  if (instance < 0) return null;
  const primitive = primitiveAt(inspections.placesOf({ call, instance }, experiment.player), [
    x + 0.5,
    fromBottom + 0.5,
  ]);
  return primitive < 0 ? null : { instance, primitive };
}
