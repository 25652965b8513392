import { enumName } from '../../core/api/enum-names.ts';
import * as GL from '../../core/api/gl.ts';
import type { Probe, ProbeAsk } from '../../core/protocol/experiments.ts';
import { fragmentSourceOf, PROBED_TYPES, probingShader } from '../../core/shaders/fragment-variants.ts';
import { LinkFailure } from '../own-programs.ts';
import type { Lab } from './lab.ts';
import { linkInUse, standInTarget, TESTS, useVariant } from './trials.ts';

const VIEWS = { float: Float32Array, int: Int32Array, uint: Uint32Array, bool: Uint32Array };

function reasonFrom(log: string): string {
  const [first] = log.split('\n');
  if (first.includes('undeclared identifier')) return `${/'[^']*'/.exec(first)?.[0]} is not declared there`;
  if (/'gltape_probe' : no matching/.test(first))
    return 'it is no scalar or vector; choose a member, an element or a column';
  if (first.includes('syntax error')) return 'the line is in no function, or the expression is not valid GLSL';
  return first.replace(/^ERROR: \d+:\d+: /, '');
}

export function probe(lab: Lab, { call, line, expression }: ProbeAsk): Probe {
  const fragment = probingShader(fragmentSourceOf(linkInUse(lab.before(call))), line, expression);
  lab.context.drainErrors();
  return lab.aside(() =>
    standInTarget(lab, [GL.RGBA32UI, GL.RGBA8UI], TESTS).during((scratch) => {
      try {
        useVariant(lab, fragment);
      } catch (error) {
        if (!(error instanceof LinkFailure)) throw error;
        throw new RangeError(`\`${expression}\` can't be probed at line ${line}: ${reasonFrom(error.log)}.`);
      }
      lab.repeat(call);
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
