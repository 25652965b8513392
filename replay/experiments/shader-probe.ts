import { depthOrderOf } from '../../analysis/draws/fragment-order.ts';
import { probingShader, unprobeable } from '../../analysis/shaders/fragment-variants.ts';
import { type Probe, type ProbeAsk, REACHED } from '../../analysis/shaders/probe.ts';
import { extensionsOf, type Stage, shaderFrom, sourceOf } from '../../analysis/shaders/sources.ts';
import { asGlsl3 } from '../../analysis/shaders/upgrade.ts';
import { enumName } from '../../core/api/enum-names.ts';
import * as GL from '../../core/api/gl.ts';
import { flipRows } from '../../core/format/picture.ts';
import type { Shader } from '../../core/glsl/shader.ts';
import { LinkFailure } from '../../gl/context/programs.ts';
import { Editing } from '../playback/editing.ts';
import { VIEWS } from '../playback/word-views.ts';
import { coverageOf, hideOnlyItself, type Trial, withTrial } from './coverage.ts';
import type { ExperimentReplay } from './experiment-replay.ts';
import { linkInUse, TESTS, testsUpTo, useVariant } from './trials.ts';

interface Run {
  bits: Uint32Array<ArrayBuffer>;
  /** Four for each pixel, of which the first is one of `REACHED`. */
  marks: Uint32Array;
}

/**
 * Exact bits need an integer target, which can't have samples. So where the draw is visible is asked of its real target,
 * and the values come from the fragments at the pixels' centres.
 */
export function probe(experiment: ExperimentReplay, { call, line, expression, edits: all = [] }: ProbeAsk): Probe {
  const link = linkInUse(experiment.before(call));
  const order = depthOrderOf(experiment.state);
  const editing = new Editing(experiment.capture, all);
  const edited = (stage: Stage): Shader =>
    shaderFrom(editing.sourceAfter(sourceOf(link, stage)), extensionsOf(link, stage));
  const bounded = (stage: Stage, derived?: string): string =>
    editing.sourceFor(sourceOf(link, stage), extensionsOf(link, stage), derived);
  const { source, type, ofDiscarded } = probingShader(edited('fragment'), line, expression);
  const vertex = bounded('vertex', asGlsl3(edited('vertex'), 'vertex').source);
  const edits = [
    ...all.filter((edit) => edit.kind === 'uniform' && edit.call === undefined),
    ...all.filter((edit) => 'call' in edit && edit.call === call),
  ];

  const run = (fragment: string, tests: Trial['tests'], ownOrder?: typeof order): Run =>
    withTrial(experiment, call, { formats: [GL.RGBA32UI, GL.RGBA8UI], tests, edits }, (target, borrowed, draw) => {
      if (ownOrder) hideOnlyItself(borrowed, target, ownOrder === 'greatest');
      try {
        useVariant(experiment, borrowed, bounded('fragment', fragment), vertex);
      } catch (error) {
        if (!(error instanceof LinkFailure)) throw error;
        throw unprobeable(expression, line, error.log.split('\n')[0].replace(/^ERROR: \d+:\d+: /, ''));
      }
      borrowed.context.drainErrors();
      draw();
      const [error] = borrowed.context.drainErrors();
      if (error) throw new RangeError(`GL refuses the draw (${enumName(error, 'error')}), so it has no fragments.`);
      const { width, height } = target;
      const [bits, marks] = [0, 1].map((attachment) =>
        flipRows(target.read(new Uint32Array(width * height * 4), { attachment }), width),
      );
      return { bits, marks };
    });

  const { bits, marks } = run(source, TESTS);
  const discarded = ofDiscarded && run(ofDiscarded, TESTS);
  const shaders = { vertex, fragment: shaderFrom(bounded('fragment'), extensionsOf(link, 'fragment')) };
  const { width, height, views } = coverageOf(experiment, call, { tests: TESTS, edits, shaders });
  let untested: Run | undefined;
  const reached = views[0].map((isVisible, pixel) => {
    const at = pixel * 4;
    const takeFrom = (other: Run): number => {
      bits.set(other.bits.subarray(at, at + 4), at);
      return other.marks[at];
    };
    if (!isVisible) return discarded ? takeFrom(discarded) : REACHED.nothing;
    if (marks[at]) return marks[at];
    // The copy of the depth has one sample of each pixel, and that can hide what the real target shows.
    untested ??= run(source, testsUpTo('discarded'), order);
    return takeFrom(untested) || REACHED.edge;
  });
  const found = reached.includes(REACHED.line) ? type : undefined;
  return { width, height, type: found, values: new VIEWS[found?.base ?? 'float'](bits.buffer), reached };
}
