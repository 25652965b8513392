import { drawCallOf, mostInstances } from '../../analysis/draws/draw-call.ts';
import type { Explanation, Verdict } from '../../analysis/explain/explanation.ts';
import { Geometry } from '../../analysis/explain/geometry.ts';
import { callText, type Rejection, rejectionBy } from '../../analysis/explain/rejections.ts';
import { suspectOfCollapse, suspectOfPlacement } from '../../analysis/explain/suspects.ts';
import type { Edit } from '../../analysis/values/edit.ts';
import { enumName } from '../../core/api/enum-names.ts';
import * as GL from '../../core/api/gl.ts';
import type { SettingCall } from '../../core/api/settings.ts';
import { isMasked } from '../../core/effects/coverage.ts';
import { type DrawTarget, drawTargetsOf, type ImageRef } from '../../core/state/image-ref.ts';
import { colorMaskOf } from '../../core/state/model/context-state.ts';
import { plural } from '../../core/text/numbers.ts';
import { borrow } from '../../gl/context/borrowed-context.ts';
import type { Inspections } from '../inspection/inspections.ts';
import { changedPixels, readAll } from './changed-pixels.ts';
import type { ExperimentReplay } from './experiment-replay.ts';
import { pixelHistory } from './pixel-history.ts';
import { imageName } from './read-image.ts';
import { askSurvival, coverageOf, resultsOf, TESTS, type Test, targetFactsOf, testsUpTo } from './trials.ts';

/** Of a draw with more instances or vertices than these, an even sample of instances is counted. */
const MOST_INSTANCES = 48;
const MOST_VERTICES = 500_000;

const sum = (counts: Uint8Array): number => counts.reduce((total, count) => total + count, 0);

/** Finds the first stage that nothing of a draw survives. */
class Explainer {
  readonly stages: Explanation['stages'] = [];
  /** The images that tell whether the draw did anything: its colours, or else its depth and stencil. */
  readonly targets: DrawTarget[];
  readonly #experiment: ExperimentReplay;
  readonly #call: number;

  constructor(experiment: ExperimentReplay, call: number) {
    const all = drawTargetsOf(experiment.before(call).state, experiment.contextId);
    const colors = all.filter(({ image }) => image.aspect === 'color');
    this.#experiment = experiment;
    this.#call = call;
    this.targets = colors.length > 0 ? colors : all;
  }

  get #images(): ImageRef[] {
    return this.targets.map(({ image }) => image);
  }

  /** The pixels that the draw changes, under some edits. */
  changedBy(edits: Edit[]): number[] {
    const experiment = this.#experiment.edit(edits);
    return changedPixels(
      readAll(experiment.before(this.#call), this.#images),
      readAll(experiment.after(this.#call), this.#images),
    );
  }

  async judge(inspections: Inspections): Promise<Rejection> {
    const [experiment, call] = [this.#experiment, this.#call];
    experiment.before(call).context.drainErrors();
    const [error] = experiment.after(call).context.drainErrors();
    if (error) return { verdict: 'refused', message: `GL refused the draw with ${enumName(error, 'error')}.` };
    const geometry = this.#countGeometry(inspections);
    if (geometry.primitives === 0) {
      const reason =
        geometry.instances === 0
          ? 'it has no instance'
          : `${geometry.vertices} ${geometry.vertices === 1 ? 'vertex makes' : 'vertices make'} no whole primitive`;
      return { verdict: 'empty', cause: call, message: `There is nothing to draw: ${reason}.` };
    }
    experiment.before(call);
    const isDiscarding = experiment.state.setting(GL.RASTERIZER_DISCARD);
    const [covers, ...passed] = await this.#survivals([[], ...TESTS.map(testsUpTo)]);
    if (!covers) return this.#whyNoFragments(geometry);
    if (isDiscarding) return this.#rejection('rasterizer-discard');
    const failed = TESTS.find((_, n) => !passed[n]);
    if (failed === 'culled') return this.#rejection(failed);
    const { counts } = coverageOf(experiment, call, testsUpTo('scissor'));
    this.stages.push({ name: 'fragments', count: failed === 'scissor' ? 0 : Math.max(1, sum(counts)) });
    if (failed === 'scissor') return this.#rejection(failed);
    this.stages.push({
      name: 'passing',
      count: failed ? 0 : Math.max(1, sum(coverageOf(experiment, call, TESTS).counts)),
    });
    if (failed === 'depth') return this.#whyDepthFails(counts.findIndex(Boolean));
    return failed ? this.#rejection(failed) : this.#whatBecameOfIt();
  }

  #rejection(verdict: Verdict): Rejection {
    const experiment = this.#experiment.edit([]).before(this.#call);
    return rejectionBy(verdict, experiment.state, targetFactsOf(experiment)[0]);
  }

  /** Whether anything passes each list of tests, with the rasterizer on and some other settings. */
  #survivals(lists: Test[][], ...settings: SettingCall[]): Promise<number[]> {
    const experiment = this.#experiment;
    const queries = borrow(experiment.context, (borrowed) => {
      borrowed.set('disable', GL.RASTERIZER_DISCARD);
      for (const setting of settings) borrowed.set(...setting);
      return lists.map((tests) => askSurvival(experiment, this.#call, tests));
    });
    return resultsOf(experiment.gl, queries);
  }

  #countGeometry(inspections: Inspections): Geometry {
    const geometry = new Geometry();
    const { subDraws } = drawCallOf(this.#experiment.capture.call(this.#call));
    const instances = mostInstances(subDraws);
    const vertices = subDraws.reduce((total, { count }) => total + count, 0);
    const taken = Math.min(instances, MOST_INSTANCES, Math.ceil(MOST_VERTICES / vertices));
    for (let n = 0; n < taken; n++)
      geometry.add(inspections.draw({ call: this.#call, instance: Math.floor((n * instances) / taken) }).inspection);
    const counts = {
      vertices: geometry.vertices,
      primitives: geometry.solid,
      'on screen': geometry.onScreen,
      facing: geometry.facing,
    };
    for (const [name, count] of Object.entries(counts) as [keyof typeof counts, number][]) {
      this.stages.push({ name, count: taken && Math.round((count * instances) / taken) });
      if (count === 0) break;
    }
    return geometry;
  }

  async #whyNoFragments(geometry: Geometry): Promise<Rejection> {
    const { state } = this.#experiment;
    if (geometry.solid === 0) {
      const { cause, hint } = suspectOfCollapse(state);
      const fault =
        geometry.notFinite === geometry.primitives
          ? 'has a position that is NaN, infinite or out of range'
          : 'has no area';
      return { verdict: 'degenerate', cause, message: `Every primitive ${fault}. ${hint}` };
    }
    const { cause, hint } = suspectOfPlacement(state);
    if (geometry.onScreen === 0)
      return { verdict: 'off-screen', cause, message: `The draw is all ${geometry.whereabouts}. ${hint}` };
    if (state.setting(GL.RASTERIZER_DISCARD)) return this.#rejection('rasterizer-discard');
    if (geometry.facing === 0) return this.#rejection('culled');
    this.stages.push({ name: 'fragments', count: 0 });
    const [{ width, height }] = targetFactsOf(this.#experiment);
    const [coversWhole] = await this.#survivals([[]], ['viewport', 0, 0, width, height]);
    if (coversWhole) return this.#rejection('viewport');
    return {
      verdict: 'degenerate',
      cause,
      message: `Every primitive is too small to cover the centre of a pixel. ${hint}`,
    };
  }

  /** The calls up to `last` that changed or cleared one pixel. */
  async #writersOf(image: ImageRef, pixel: number, width: number, last: number) {
    const events = await pixelHistory(
      this.#experiment.edit([]),
      image,
      pixel % width,
      Math.floor(pixel / width),
      last,
    ).catch(() => []);
    return events.filter(({ outcome }) => outcome === 'written' || outcome === 'cleared');
  }

  async #whyDepthFails(pixel: number): Promise<Rejection> {
    const experiment = this.#experiment;
    const rejection = this.#rejection('depth');
    const depth = drawTargetsOf(experiment.state, experiment.contextId).find(({ image }) => image.aspect === 'depth');
    const writer =
      depth &&
      pixel >= 0 &&
      (await this.#writersOf(depth.image, pixel, targetFactsOf(experiment)[0].width, this.#call)).at(-1);
    const hint = !writer
      ? 'Nothing in the capture clears the depth buffer before it.'
      : writer.outcome === 'cleared'
        ? `Call ${writer.call} cleared the depth to ${writer.after[0]}.`
        : `Call ${writer.call} drew there first.`;
    return { ...rejection, message: `${rejection.message} ${hint}` };
  }

  async #whatBecameOfIt(): Promise<Rejection> {
    const [experiment, call] = [this.#experiment, this.#call];
    const { state, capture } = experiment;
    const [{ width }] = targetFactsOf(experiment);
    const [{ image }] = this.targets;
    const isColor = image.aspect === 'color';
    const isAllMasked = isColor && this.targets.every((target) => isMasked(state, target, true));
    const isPartlyMasked = isColor && !colorMaskOf(state, 0).value.every(Boolean);
    const changed = this.changedBy([]);
    if (changed.length === 0) {
      this.stages.push({ name: 'visible pixels', count: 0 });
      const unmasking: Edit = { kind: 'state', call, settings: [['colorMask', true, true, true, true]] };
      return this.#rejection(
        isAllMasked || (isPartlyMasked && this.changedBy([unmasking]).length > 0) ? 'masked' : 'no-change',
      );
    }

    // Without its colours, and not without the draw, so that what it hides by its depth stays hidden.
    const hiding: Edit = isColor
      ? { kind: 'state', call, settings: [['colorMask', false, false, false, false]] }
      : { kind: 'skip', call };
    const last = capture.manifest.frameEnds[capture.frameOf(call)] - 1;
    const images = [{ context: experiment.contextId, object: 0 }, ...this.#images];
    const [[canvas, ...own], [canvasWithout, ...ownWithout]] = [[], [hiding]].map((edits) =>
      readAll(experiment.edit(edits).after(last), images),
    );
    const kept = changedPixels(own, ownWithout, changed).length;
    const shown = image.object === 0 ? kept : changedPixels([canvas], [canvasWithout]).length;
    this.stages.push({ name: 'visible pixels', count: shown || kept });
    if (image.object === 0 && kept > 0)
      return { verdict: 'drawn', message: `The draw is visible in ${plural(kept, 'pixel')}.` };
    const drew = `It draws ${plural(changed.length, 'pixel')}${image.object ? ` to ${imageName(experiment, image)}` : ''}`;
    if (shown > 0)
      return { verdict: 'drawn', message: `${drew}, which change ${plural(shown, 'pixel')} of the canvas.` };
    if (kept > 0)
      return { verdict: 'drawn', message: `${drew}, but nothing of that reaches the canvas in this frame.` };
    const later = (await this.#writersOf(image, changed[changed.length >> 1], width, last)).find(
      (event) => event.call > call,
    );
    const fate = !later
      ? 'they are gone by the end of the frame'
      : `call ${later.call} ${later.outcome === 'cleared' ? 'clears' : 'covers'} them`;
    return { verdict: 'overdrawn', cause: later?.call, message: `${drew}, but ${fate}.` };
  }
}

export async function explain(
  experiment: ExperimentReplay,
  inspections: Inspections,
  call: number,
): Promise<Explanation> {
  const explainer = new Explainer(experiment, call);
  const { remedies = [], ...found } = await explainer.judge(inspections);
  const explanation: Explanation = { call, ...found, stages: explainer.stages, target: explainer.targets[0]?.image };
  for (const remedy of remedies) {
    const edit: Edit = { kind: 'state', call, settings: [remedy] };
    const pixels = explainer.changedBy([edit]).length;
    if (pixels > 0) return { ...explanation, fix: { description: callText(remedy), edit, pixels } };
  }
  return explanation;
}
