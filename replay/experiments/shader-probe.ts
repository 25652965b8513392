import { vertexSourceOf } from '../../analysis/draws/draw-setup.ts';
import { fragmentSourceOf, PROBED_TYPES, probingShader } from '../../analysis/shaders/fragment-variants.ts';
import { glslExtensionsOf } from '../../analysis/shaders/preprocess.ts';
import type { Probe, ProbeAsk } from '../../analysis/shaders/probe.ts';
import { asGlsl3 } from '../../analysis/shaders/upgrade.ts';
import type { Edit } from '../../analysis/values/edit.ts';
import { enumName } from '../../core/api/enum-names.ts';
import * as GL from '../../core/api/gl.ts';
import { applyEdits, Editing } from '../playback/editing.ts';
import { LinkFailure } from '../playback/own-programs.ts';
import { VIEWS } from '../playback/word-views.ts';
import type { Lab } from './lab.ts';
import { linkInUse, standInTarget, TESTS, useVariant } from './trials.ts';

function reasonFrom(log: string): string {
  const [first] = log.split('\n');
  if (first.includes('undeclared identifier')) return `${/'[^']*'/.exec(first)?.[0]} is not declared there`;
  if (/'gltape_probe' : no matching/.test(first))
    return 'it is no scalar or vector; choose a member, an element or a column';
  if (first.includes('syntax error')) return 'it is not valid GLSL';
  return first.replace(/^ERROR: \d+:\d+: /, '');
}

/** A probe's target is neither blended nor masked. */
const keepsValues = (edit: Edit): boolean =>
  edit.kind !== 'state' ||
  !edit.settings.some(([name, first]) => name === 'colorMask' || (name === 'enable' && first === GL.BLEND));

export function probe(lab: Lab, { call, line, expression, edits = [] }: ProbeAsk): Probe {
  const link = linkInUse(lab.before(call));
  const editing = new Editing(lab.capture, edits);
  const vertex = asGlsl3(editing.sourceFor(vertexSourceOf(link)), 'vertex');
  const fragment = editing.sourceFor(fragmentSourceOf(link), (source) =>
    probingShader(source, line, expression, glslExtensionsOf(lab.state)),
  );
  const forAll = edits.filter((edit) => edit.kind === 'uniform' && edit.call === undefined);
  const own = edits.filter((edit) => 'call' in edit && edit.call === call && keepsValues(edit));
  lab.context.drainErrors();
  return lab.aside(() =>
    standInTarget(lab, [GL.RGBA32UI, GL.RGBA8UI], TESTS).during((scratch) => {
      try {
        useVariant(lab, fragment, vertex);
      } catch (error) {
        if (!(error instanceof LinkFailure)) throw error;
        throw new RangeError(`\`${expression}\` can't be probed at line ${line}: ${reasonFrom(error.log)}.`);
      }
      const undo = applyEdits(lab.executor, [...forAll, ...own], (id) => id === lab.state.program.value?.id);
      lab.repeat(call);
      undo();
      const [error] = lab.context.drainErrors();
      if (error) throw new RangeError(`GL refuses the draw (${enumName(error, 'error')}), so it has no fragments.`);
      const { width, height } = scratch;
      const [bits, kinds] = [0, 1].map((attachment) => scratch.read(Uint32Array, attachment));
      const reached = new Uint8Array(width * height).map((_, n) => kinds[n * 4 + 1] + (kinds[n * 4] ? 1 : 0));
      const type = PROBED_TYPES[kinds[reached.indexOf(2) * 4] - 1];
      return { width, height, type, values: new VIEWS[type?.base ?? 'float'](bits.buffer), reached };
    }),
  );
}
