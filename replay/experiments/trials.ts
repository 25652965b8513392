// A draw made once more, with some of its tests off, so that it changes nothing and tells what survives.

import { COUNTING_SHADER, countingShaderFor, mayDiscard } from '../../analysis/shaders/fragment-variants.ts';
import { shaderOf } from '../../analysis/shaders/sources.ts';
import { asGlsl3 } from '../../analysis/shaders/upgrade.ts';
import * as GL from '../../core/api/gl.ts';
import { PIXEL_STORE, SETTINGS } from '../../core/api/settings.ts';
import { drawTargetsOf, type ImageFacts } from '../../core/state/image-ref.ts';
import type { Link } from '../../core/state/model/objects.ts';
import { copyUniforms, ownProgram } from '../../gl/context/programs.ts';
import { Scratch } from '../../gl/context/scratch-target.ts';
import { throwIfLost } from '../portability/replay-context.ts';
import type { Lab } from './lab.ts';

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

export function linkInUse(lab: Lab): Link {
  const link = lab.state.program.value?.link;
  if (!link?.report?.linked) throw new RangeError('The draw has no working program.');
  return link;
}

/** Puts the page's vertex shader in use, with its uniforms, and another fragment shader. */
export function useVariant(
  lab: Lab,
  fragment: string,
  vertex = asGlsl3(shaderOf(linkInUse(lab), 'vertex'), 'vertex').source,
): void {
  const link = linkInUse(lab);
  const program = ownProgram(lab.context, { vertex, fragment }, link);
  lab.gl.useProgram(program);
  copyUniforms(lab.context, program, link);
}

function keepOnly({ gl }: Lab, tests: readonly Test[]): void {
  for (const test of TESTS) if (!tests.includes(test)) gl.disable(SWITCHES[test]);
}

function writeNoDepthOrStencil(gl: WebGL2RenderingContext): void {
  gl.depthMask(false);
  gl.stencilMask(0);
}

/**
 * Asks whether any sample of a draw passes some of its tests, on its real target. `pixel` is from the bottom left, and
 * takes the place of the scissor box. The lab stands before the draw.
 */
export function askSurvival(lab: Lab, call: number, tests: readonly Test[], pixel?: [number, number]): WebGLQuery {
  return lab.aside((gl) => {
    const query = gl.createQuery();
    keepOnly(lab, tests);
    writeNoDepthOrStencil(gl);
    gl.colorMask(false, false, false, false);
    if (pixel) {
      gl.enable(GL.SCISSOR_TEST);
      gl.scissor(...pixel, 1, 1);
    }
    const link = lab.state.program.value?.link;
    if (!tests.includes('discarded') && link?.report?.linked && mayDiscard(shaderOf(link, 'fragment')))
      useVariant(lab, COUNTING_SHADER);
    gl.beginQuery(GL.ANY_SAMPLES_PASSED, query);
    lab.repeat(call);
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
export function targetFactsOf(lab: Lab): (ImageFacts & { aspect: string })[] {
  const found = drawTargetsOf(lab.state, lab.contextId).flatMap(({ image }) => {
    const facts = lab.factsOf(image);
    return facts && image.aspect && facts.aspects.includes(image.aspect) ? { ...facts, aspect: image.aspect } : [];
  });
  if (found.length === 0 || found[0].width * found[0].height === 0)
    throw new RangeError("The draw's framebuffer has no image.");
  return found;
}

/** Within `Lab.aside`: binds a stand-in for the draw framebuffer, with a copy of its depth and stencil, and sets `tests`. */
export function standInTarget(lab: Lab, formats: number[], tests: readonly Test[]): Scratch {
  const { gl } = lab;
  const targets = targetFactsOf(lab);
  gl.bindFramebuffer(GL.READ_FRAMEBUFFER, gl.getParameter(GL.DRAW_FRAMEBUFFER_BINDING));
  const scratch = new Scratch(lab, targets[0].width, targets[0].height, formats);
  const others = targets.filter(({ aspect }) => tests.includes(aspect as Test));
  gl.disable(GL.SCISSOR_TEST);
  if (others[0]) scratch.copyDepthAndStencil(others[0].target === 0 ? GL.DEPTH24_STENCIL8 : others[0].sized);
  lab.restore(CHANGED_BY_QUERIES);
  lab.reset(PIXEL_STORE);
  keepOnly(
    lab,
    tests.filter((test) => (test !== 'depth' && test !== 'stencil') || others.some(({ aspect }) => aspect === test)),
  );
  gl.colorMask(true, true, true, true);
  for (const cap of [GL.BLEND, GL.DITHER]) gl.disable(cap);
  return scratch;
}

export interface Coverage {
  width: number;
  height: number;
  /** For each pixel, top row first: how many fragments survive, up to 255. */
  counts: Uint8Array;
}

/** Counts a draw's fragments that pass some of its tests. The lab stands before the draw. */
export function coverageOf(
  lab: Lab,
  call: number,
  tests: readonly Test[],
  draw = (): void => lab.repeat(call),
): Coverage {
  return lab.aside((gl) =>
    standInTarget(lab, [GL.RGBA8], tests).during((scratch) => {
      writeNoDepthOrStencil(gl);
      gl.enable(GL.BLEND);
      gl.blendEquation(GL.FUNC_ADD);
      gl.blendFunc(GL.ONE, GL.ONE);
      useVariant(
        lab,
        tests.includes('discarded') ? countingShaderFor(shaderOf(linkInUse(lab), 'fragment')) : COUNTING_SHADER,
      );
      draw();
      const pixels = new Uint32Array(scratch.read(Uint8Array).buffer);
      return { width: scratch.width, height: scratch.height, counts: new Uint8Array(pixels) };
    }),
  );
}
