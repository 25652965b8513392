// At which pixels a draw has fragments, sample by sample as on its real target.

import { COUNTING_SHADER, countingShaderFor } from '../../analysis/shaders/fragment-variants.ts';
import { shaderOf } from '../../analysis/shaders/sources.ts';
import type { Edit } from '../../analysis/values/edit.ts';
import * as GL from '../../core/api/gl.ts';
import { flipRows } from '../../core/format/picture.ts';
import type { Shader } from '../../core/glsl/shader.ts';
import type { BorrowedContext } from '../../gl/context/borrowed-context.ts';
import type { Size } from '../../gl/context/scratch-target.ts';
import { applyEdits } from '../playback/editing.ts';
import type { ReplayContext } from '../portability/replay-context.ts';
import type { ExperimentReplay } from './experiment-replay.ts';
import { clearWhole, type StandIn, type StandInAsk, withStandInTarget } from './stand-in-target.ts';
import { keepOnly, linkInUse, TESTS, type Test, useVariant } from './trials.ts';

type Borrowed = BorrowedContext<ReplayContext>;

export const APPROXIMATE_COVERAGE =
  "The counts are approximate: the target's depth or stencil is deleted, so its samples can't be tested one by one.";

export interface Trial {
  tests: readonly Test[];
  /** Those of settings, uniforms and block members. */
  edits?: Edit[];
}

/** Makes a draw's state that of a trial, with neither blending nor a colour mask. `use` gets what makes the draw. */
export function withTrial<T>(
  experiment: ExperimentReplay,
  call: number,
  { tests, edits = [], ...ask }: Trial & StandInAsk,
  use: (target: StandIn, borrowed: Borrowed, draw: () => void) => T,
): T {
  const { gl, executor, state } = experiment.before(call);
  const apply = (borrowed: Borrowed, ofSettings: boolean): void =>
    applyEdits(
      borrowed,
      executor,
      edits.filter(({ kind }) => (kind === 'state') === ofSettings),
      (id) => id === state.program.value?.id,
    );
  return experiment.borrow((borrowed) => {
    apply(borrowed, true);
    keepOnly(experiment, tests);
    gl.colorMask(true, true, true, true);
    for (const cap of [GL.BLEND, GL.DITHER]) gl.disable(cap);
    const draw = (): void =>
      experiment.borrow((briefly) => {
        apply(briefly, false);
        experiment.repeat(call);
      }, []);
    return withStandInTarget(experiment, borrowed, ask, (target) => use(target, borrowed, draw));
  });
}

/** The bytes that a draw's shader gives, before any blending, with the top row first. */
export const ownColorsOf = (experiment: ExperimentReplay, call: number): Uint8Array<ArrayBuffer> =>
  withTrial(experiment, call, { formats: [GL.RGBA8], tests: TESTS }, (target, _, draw) => {
    draw();
    return flipRows(target.read(new Uint8Array(target.width * target.height * 4)), target.width);
  });

export interface Coverage extends Size {
  /**
   * For each view, and each pixel with the top row first: the share of its samples that survive, from 0 to 255. Without the test
   * `discarded` it is their number, with a sample counted for each of its fragments, up to 255.
   */
  views: Uint8Array[];
  /** Of a pixel. */
  samples: number;
  isApproximate: boolean;
}

export interface CoverageAsk extends Trial {
  /** The edited shaders, where there are such. The vertex shader is in GLSL ES 3.00. */
  shaders?: { vertex: string; fragment: Shader };
  /** Makes the draw in another way. */
  draw?(borrowed: Borrowed): void;
  singleSampled?: boolean;
}

/**
 * Each surviving fragment darkens a white target. The page's own program does that by blending alone, since another
 * may round its depth otherwise, and so pass or fail where two surfaces lie in one plane.
 */
export function coverageOf(experiment: ExperimentReplay, call: number, ask: CoverageAsk): Coverage {
  const { tests, edits, shaders, singleSampled } = ask;
  const trial = { tests, edits, formats: [GL.RGBA8], multisampled: !singleSampled };
  return withTrial(experiment, call, trial, (target, borrowed, drawAsItIs) => {
    const { gl, context } = borrowed;
    const { width, height, samples, isApproximate } = target;
    const draw = (): void => (ask.draw ?? drawAsItIs)(borrowed);
    const drawWith = (fragment: string): void => {
      gl.blendColor(samples / 255, 0, 0, 0);
      gl.blendEquation(GL.FUNC_REVERSE_SUBTRACT);
      gl.blendFunc(GL.CONSTANT_COLOR, GL.ONE);
      useVariant(experiment, borrowed, fragment, shaders?.vertex);
      draw();
    };
    clearWhole(context, () => gl.clearBufferfv(GL.COLOR, 0, [1, 1, 1, 1]));
    gl.enable(GL.BLEND);
    if (tests.includes('discarded')) {
      gl.blendEquation(GL.FUNC_ADD);
      gl.blendFunc(GL.ZERO, GL.ZERO);
      context.drainErrors();
      draw();
      // GL refuses a shader whose first output is missing, or of integers.
      if (context.drainErrors().length > 0)
        drawWith(countingShaderFor(shaders?.fragment ?? shaderOf(linkInUse(experiment), 'fragment')));
    } else drawWith(COUNTING_SHADER);
    const views = Array.from({ length: target.views }, (_, view) => {
      const pixels = flipRows(target.read(new Uint8Array(width * height * 4), { view }), width);
      const counts = new Uint8Array(width * height);
      for (let pixel = 0; pixel < counts.length; pixel++) counts[pixel] = 255 - pixels[pixel * 4];
      return counts;
    });
    return { width, height, views, samples, isApproximate };
  });
}

/** The pixels that any view has. */
export function coveredPixels({ views }: Coverage): number[] {
  const pixels: number[] = [];
  const isCovered = (pixel: number): boolean => views.some((counts) => counts[pixel] > 0);
  for (let pixel = 0; pixel < views[0].length; pixel++) if (isCovered(pixel)) pixels.push(pixel);
  return pixels;
}

/** Lets a draw's fragments hide only one another, the nearest winning. `isReversed`: nearer is greater. */
export function hideOnlyItself({ gl, context }: Borrowed, target: StandIn, isReversed = false): void {
  target.attachDepth();
  gl.enable(GL.DEPTH_TEST);
  gl.depthMask(true);
  gl.depthFunc(isReversed ? GL.GEQUAL : GL.LEQUAL);
  clearWhole(context, () => gl.clearBufferfv(GL.DEPTH, 0, [isReversed ? 0 : 1]));
}
