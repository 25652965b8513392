import type { BufferContents } from '../../analysis/buffers/contents.ts';
import { drawCallOf, mostInstances } from '../../analysis/draws/draw-call.ts';
import { DrawVertices } from '../../analysis/mesh/draw-vertices.ts';
import { primitiveAt } from '../../analysis/mesh/screen.ts';
import { shaderOf } from '../../analysis/shaders/sources.ts';
import { instanceTellingShader, POSITION } from '../../analysis/shaders/vertex-variants.ts';
import * as GL from '../../core/api/gl.ts';
import { FRAGMENT_PREAMBLE } from '../../core/api/helper-shaders.ts';
import type { LaterReads } from '../../gl/context/later-reads.ts';
import { VertexRun } from '../inspection/vertex-run.ts';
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

export type Source = { instance: number; primitive: number };

export interface SourceAsk {
  call: number;
  /** From the top left of the draw's target. */
  pixel: [x: number, y: number];
  contents: BufferContents;
  reads: LaterReads;
}

/** Gives `use` the draw's nearest primitive at a pixel, if it has one there, by the time that `reads` finishes. */
export function findSource(
  experiment: ExperimentReplay,
  { call, pixel: [x, y], contents, reads }: SourceAsk,
  use: (source: Source) => void,
): void {
  const { capture, player } = experiment;
  const fromBottom = targetFactsOf(experiment.before(call))[0].height - 1 - y;
  const isSingle = mostInstances(drawCallOf(capture.call(call)).subDraws) === 1;
  const instance = isSingle ? 0 : instanceAt(experiment, call, x, fromBottom);
  if (instance < 0) return;
  const vertices = new DrawVertices(capture, experiment.state, contents, { call, instance });
  const all = new Uint32Array(vertices.faults.length).map((_, invocation) => invocation);
  const { buffer } = new VertexRun(player, vertices, linkInUse(experiment), contents).captureLater(
    reads,
    [POSITION],
    all,
  );
  reads.afterwards(() => {
    const inspection = vertices.inspect({ clipPositions: new Float32Array(buffer), outputs: [POSITION], notes: [] });
    const primitive = primitiveAt(inspection, [x + 0.5, fromBottom + 0.5]);
    if (primitive >= 0) use({ instance, primitive });
  });
}
