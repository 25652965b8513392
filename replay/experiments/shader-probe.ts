import { probingShader, unprobeable } from '../../analysis/shaders/fragment-variants.ts';
import type { Probe, ProbeAsk } from '../../analysis/shaders/probe.ts';
import { extensionsOf, type Stage, shaderFrom, sourceOf } from '../../analysis/shaders/sources.ts';
import { asGlsl3 } from '../../analysis/shaders/upgrade.ts';
import type { Edit } from '../../analysis/values/edit.ts';
import { enumName } from '../../core/api/enum-names.ts';
import * as GL from '../../core/api/gl.ts';
import { flipRows } from '../../core/format/picture.ts';
import type { Shader } from '../../core/glsl/shader.ts';
import { LinkFailure } from '../../gl/context/programs.ts';
import { applyEdits, Editing } from '../playback/editing.ts';
import { VIEWS } from '../playback/word-views.ts';
import type { ExperimentReplay } from './experiment-replay.ts';
import { linkInUse, TESTS, useVariant, withStandInTarget } from './trials.ts';

/** A probe's target is neither blended nor masked. */
const keepsValues = (edit: Edit): boolean =>
  edit.kind !== 'state' ||
  !edit.settings.some(([name, first]) => name === 'colorMask' || (name === 'enable' && first === GL.BLEND));

export function probe(experiment: ExperimentReplay, { call, line, expression, edits = [] }: ProbeAsk): Probe {
  const link = linkInUse(experiment.before(call));
  const editing = new Editing(experiment.capture, edits);
  const edited = (stage: Stage): Shader =>
    shaderFrom(editing.sourceAfter(sourceOf(link, stage)), extensionsOf(link, stage));
  const bounded = (stage: Stage, derived: string): string =>
    editing.sourceFor(sourceOf(link, stage), extensionsOf(link, stage), derived);
  const { source, type } = probingShader(edited('fragment'), line, expression);
  const [vertex, fragment] = [
    bounded('vertex', asGlsl3(edited('vertex'), 'vertex').source),
    bounded('fragment', source),
  ];
  const forAll = edits.filter((edit) => edit.kind === 'uniform' && edit.call === undefined);
  const own = edits.filter((edit) => 'call' in edit && edit.call === call && keepsValues(edit));
  experiment.context.drainErrors();
  return withStandInTarget(experiment, [GL.RGBA32UI, GL.RGBA8UI], TESTS, (target, borrowed) => {
    try {
      useVariant(experiment, borrowed, fragment, vertex);
    } catch (error) {
      if (!(error instanceof LinkFailure)) throw error;
      throw unprobeable(expression, line, error.log.split('\n')[0].replace(/^ERROR: \d+:\d+: /, ''));
    }
    applyEdits(borrowed, experiment.executor, [...forAll, ...own], (id) => id === experiment.state.program.value?.id);
    experiment.repeat(call);
    const [error] = experiment.context.drainErrors();
    if (error) throw new RangeError(`GL refuses the draw (${enumName(error, 'error')}), so it has no fragments.`);
    const { width, height } = target;
    const [bits, marks] = [0, 1].map((attachment) =>
      flipRows(target.read(new Uint32Array(width * height * 4), {}, attachment), width),
    );
    const reached = new Uint8Array(width * height).map((_, n) => marks[n * 4]);
    const found = reached.includes(2) ? type : undefined;
    return { width, height, type: found, values: new VIEWS[found?.base ?? 'float'](bits.buffer), reached };
  });
}
