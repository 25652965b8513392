// A draw made once more, with some of its tests off, so that it changes nothing and tells what survives.

import { COUNTING_SHADER, countingShaderFor } from '../../analysis/shaders/fragment-variants.ts';
import { shaderOf } from '../../analysis/shaders/sources.ts';
import { asGlsl3 } from '../../analysis/shaders/upgrade.ts';
import { mayDiscard } from '../../analysis/shaders/usage.ts';
import * as GL from '../../core/api/gl.ts';
import { SETTINGS } from '../../core/api/settings.ts';
import { flipRows } from '../../core/format/picture.ts';
import { drawTargetsOf, type ImageFacts } from '../../core/state/image-ref.ts';
import type { Link } from '../../core/state/model/objects.ts';
import { type BorrowedContext, borrow } from '../../gl/context/borrowed-context.ts';
import { ScratchTarget } from '../../gl/context/scratch-target.ts';
import { useProgramLike } from '../playback/substitute-program.ts';
import { type ReplayContext, throwIfLost } from '../portability/replay-context.ts';
import type { ExperimentReplay } from './experiment-replay.ts';

/** The steps at which a fragment can be lost, in GL's order. */
export const TESTS = ['culled', 'scissor', 'discarded', 'stencil', 'depth'] as const;
export type Test = (typeof TESTS)[number];

const SWITCHES = {
  culled: GL.CULL_FACE,
  scissor: GL.SCISSOR_TEST,
  discarded: GL.SAMPLE_ALPHA_TO_COVERAGE,
  stencil: GL.STENCIL_TEST,
  depth: GL.DEPTH_TEST,
};
const CHANGED_BY_QUERIES = SETTINGS.filter(
  ({ setter, lead }) => /Mask|scissor/.test(setter) || Object.values(SWITCHES).some((cap) => cap === lead[0]),
);

export const testsUpTo = (last: Test): Test[] => TESTS.slice(0, TESTS.indexOf(last) + 1);

export function linkInUse(experiment: ExperimentReplay): Link {
  const link = experiment.state.program.value?.link;
  if (!link?.report?.linked) throw new RangeError('The draw has no working program.');
  return link;
}

/** Puts the page's vertex shader in use, with its uniforms, and another fragment shader. */
export function useVariant(
  experiment: ExperimentReplay,
  borrowed: BorrowedContext<ReplayContext>,
  fragment: string,
  vertex = asGlsl3(shaderOf(linkInUse(experiment), 'vertex'), 'vertex').source,
): void {
  useProgramLike(borrowed, { vertex, fragment }, linkInUse(experiment));
}

function keepOnly({ gl }: ExperimentReplay, tests: readonly Test[]): void {
  for (const test of TESTS) if (!tests.includes(test)) gl.disable(SWITCHES[test]);
}

function writeNoDepthOrStencil(gl: WebGL2RenderingContext): void {
  gl.depthMask(false);
  gl.stencilMask(0);
}

/**
 * Asks whether any sample of a draw passes some of its tests, on its real target. `pixel` is from the bottom left, and
 * takes the place of the scissor box. The replay stands before the draw.
 */
export function askSurvival(
  experiment: ExperimentReplay,
  call: number,
  tests: readonly Test[],
  pixel?: [number, number],
): WebGLQuery {
  const { gl } = experiment;
  return experiment.borrow((borrowed) => {
    const query = gl.createQuery();
    keepOnly(experiment, tests);
    writeNoDepthOrStencil(gl);
    gl.colorMask(false, false, false, false);
    if (pixel) {
      gl.enable(GL.SCISSOR_TEST);
      gl.scissor(...pixel, 1, 1);
    }
    const link = experiment.state.program.value?.link;
    if (!tests.includes('discarded') && link?.report?.linked && mayDiscard(link))
      useVariant(experiment, borrowed, COUNTING_SHADER);
    gl.beginQuery(GL.ANY_SAMPLES_PASSED, query);
    experiment.repeat(call);
    gl.endQuery(GL.ANY_SAMPLES_PASSED);
    return query;
  }, CHANGED_BY_QUERIES);
}

/** Waits for some queries, and deletes them. GL never gives a result in the task that asked. */
export async function resultsOf(gl: WebGL2RenderingContext, queries: WebGLQuery[]): Promise<number[]> {
  const results: number[] = [];
  gl.flush();
  for (const query of queries) {
    while (!gl.getQueryParameter(query, GL.QUERY_RESULT_AVAILABLE)) {
      throwIfLost(gl);
      await new Promise((resolve) => setTimeout(resolve, 1));
    }
    results.push(Number(gl.getQueryParameter(query, GL.QUERY_RESULT)));
    gl.deleteQuery(query);
  }
  return results;
}

/** The images of the draw framebuffer that exist. */
export function targetFactsOf(experiment: ExperimentReplay): (ImageFacts & { aspect: string })[] {
  const found = drawTargetsOf(experiment.state, experiment.contextId).flatMap(({ image }) => {
    const facts = experiment.factsOf(image);
    return facts && image.aspect && facts.aspects.includes(image.aspect) ? { ...facts, aspect: image.aspect } : [];
  });
  if (found.length === 0 || found[0].width * found[0].height === 0)
    throw new RangeError("The draw's framebuffer has no image.");
  return found;
}

/** Runs `use` with a stand-in for the draw framebuffer, which has a copy of its depth and stencil, and with only `tests`. */
export function withStandInTarget<T>(
  experiment: ExperimentReplay,
  formats: number[],
  tests: readonly Test[],
  use: (target: ScratchTarget, borrowed: BorrowedContext<ReplayContext>) => T,
): T {
  const { gl, context } = experiment;
  const targets = targetFactsOf(experiment);
  const others = targets.filter(({ aspect }) => tests.includes(aspect as Test));
  return experiment.borrow((borrowed) => {
    borrowed.bindFramebuffer(gl.getParameter(GL.DRAW_FRAMEBUFFER_BINDING), GL.READ_FRAMEBUFFER);
    return ScratchTarget.during(borrowed, targets[0], formats, (target) => {
      borrow(context, (briefly) => {
        briefly.set('disable', GL.SCISSOR_TEST);
        if (others[0]) target.copyDepthAndStencil(others[0].target === 0 ? GL.DEPTH24_STENCIL8 : others[0].sized);
      });
      keepOnly(
        experiment,
        tests.filter(
          (test) => (test !== 'depth' && test !== 'stencil') || others.some(({ aspect }) => aspect === test),
        ),
      );
      gl.colorMask(true, true, true, true);
      for (const cap of [GL.BLEND, GL.DITHER]) gl.disable(cap);
      return use(target, borrowed);
    });
  });
}

export interface Coverage {
  width: number;
  height: number;
  /** For each pixel, top row first: how many fragments survive, up to 255. */
  counts: Uint8Array;
}

/** Counts a draw's fragments that pass some of its tests. The replay stands before the draw. */
export function coverageOf(
  experiment: ExperimentReplay,
  call: number,
  tests: readonly Test[],
  draw: (borrowed: BorrowedContext) => void = () => experiment.repeat(call),
): Coverage {
  const { gl } = experiment;
  const fragment = tests.includes('discarded')
    ? countingShaderFor(shaderOf(linkInUse(experiment), 'fragment'))
    : COUNTING_SHADER;
  return withStandInTarget(experiment, [GL.RGBA8], tests, (target, borrowed) => {
    const { width, height } = target;
    writeNoDepthOrStencil(gl);
    gl.enable(GL.BLEND);
    gl.blendEquation(GL.FUNC_ADD);
    gl.blendFunc(GL.ONE, GL.ONE);
    useVariant(experiment, borrowed, fragment);
    draw(borrowed);
    const pixels = new Uint32Array(flipRows(target.read(new Uint8Array(width * height * 4)), width).buffer);
    return { width, height, counts: new Uint8Array(pixels) };
  });
}
