import { shaderOf } from '../../analysis/shaders/sources.ts';
import { instanceTellingShader } from '../../analysis/shaders/vertex-variants.ts';
import * as GL from '../../core/api/gl.ts';
import { FRAGMENT_PREAMBLE } from '../../core/api/helper-shaders.ts';
import type { ExperimentReplay } from './experiment-replay.ts';
import { linkInUse, useVariant, withStandInTarget } from './trials.ts';

const FRAGMENT = `${FRAGMENT_PREAMBLE}flat in int gltape_instance; out uvec4 id; void main() { id = uvec4(gltape_instance + 1); }`;

/** The nearest instance at a pixel from the bottom left, a culled one if there is no other, or -1. The replay stands before the draw. */
export function instanceAt(experiment: ExperimentReplay, call: number, x: number, y: number): number {
  const vertex = instanceTellingShader(shaderOf(linkInUse(experiment), 'vertex'));
  const { gl } = experiment;
  return withStandInTarget(experiment, [GL.RGBA32UI], [], (target, borrowed) => {
    target.attach(GL.DEPTH_COMPONENT32F);
    for (const cap of [GL.DEPTH_TEST, GL.SCISSOR_TEST]) gl.enable(cap);
    gl.scissor(x, y, 1, 1);
    gl.depthMask(true);
    gl.depthFunc(GL.LEQUAL);
    useVariant(experiment, borrowed, FRAGMENT, vertex);
    const nearest = (): number => {
      experiment.repeat(call);
      return target.read(new Uint32Array(4), { x, y, width: 1, height: 1 })[0] - 1;
    };
    const facing = nearest();
    gl.disable(GL.CULL_FACE);
    return facing < 0 ? nearest() : facing;
  });
}
