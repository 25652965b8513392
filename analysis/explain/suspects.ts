// What is likeliest to have put a draw's vertices where they are.

import { shaderTypeOf } from '../../core/api/shader-types.ts';
import type { ContextState } from '../../core/state/model/context-state.ts';
import { printable } from '../../core/text/printable.ts';
import { latest } from '../draws/causes.ts';
import { drawSetupOf, inputsOf } from '../draws/draw-setup.ts';
import { isVertexUniform } from '../shaders/usage.ts';

export interface Suspect {
  cause?: number;
  /** A sentence, or nothing. */
  hint: string;
}

function vertexUniforms({
  program,
}: ContextState): { name: string; isMatrix: boolean; values?: number[]; setAt?: number }[] {
  const link = program.value?.link;
  return (link?.report?.uniforms ?? [])
    .filter(({ name, type }) => link && isVertexUniform(link, name) && shaderTypeOf(type).base === 'float')
    .map(({ name, type }) => {
      const [first] = link?.uniforms.get(name) ?? [];
      return {
        name: printable(name),
        isMatrix: shaderTypeOf(type).columns > 1,
        values: first?.value,
        setAt: first?.setAt,
      };
    });
}

export function suspectOfCollapse(state: ContextState): Suspect {
  const uniforms = vertexUniforms(state);
  const broken = uniforms.find(({ values }) => values?.some((value) => !Number.isFinite(value)));
  if (broken) return { cause: latest(broken.setAt), hint: `\`${broken.name}\` holds NaN or infinity.` };
  const flat = uniforms.find(({ isMatrix, values = [] }) => isMatrix && values.every((value) => value === 0));
  if (flat)
    return {
      cause: latest(flat.setAt),
      hint: `The matrix \`${flat.name}\` ${flat.values ? 'is all zeros' : 'was never set, so it is all zeros'}.`,
    };
  const setup = drawSetupOf(state);
  const inputs = inputsOf(setup);
  const constant = inputs.every(({ enabled }) => !enabled.value)
    ? inputs[0]
    : inputs.find(({ enabled, pointer }) => !enabled.value && pointer.buffer);
  if (constant) {
    return {
      cause: latest(constant.enabled.setAt) ?? latest(constant.pointer.setAt),
      hint: `\`${printable(constant.input?.name ?? '')}\` is the same for every vertex: call enableVertexAttribArray(${constant.location}).`,
    };
  }
  const instanced = inputs.length > 0 && inputs.every(({ divisor }) => divisor.value > 0) ? inputs[0] : undefined;
  if (instanced)
    return {
      cause: latest(instanced.divisor.setAt),
      hint: 'Every input has a divisor, so all vertices read the same values.',
    };
  return { hint: 'Look at its positions in the Mesh view, or with `gltape mesh`.' };
}

export function suspectOfPlacement(state: ContextState): Suspect {
  const uniforms = vertexUniforms(state).filter(({ values }) => values);
  const matrices = uniforms.filter(({ isMatrix }) => isMatrix);
  const placing = matrices.length > 0 ? matrices : uniforms;
  // A camera that looks the wrong way is the commonest reason, so its matrix goes first.
  const views = placing.filter(({ name }) => /view|camera|eye|mv/i.test(name) && !/normal|inv|port/i.test(name));
  const names = [...new Set([...views, ...placing])].slice(0, 4).map(({ name }) => `\`${name}\``);
  return {
    cause: latest(...(views.length > 0 ? views : placing).map(({ setAt }) => setAt)),
    hint: names.length > 0 ? `Check ${names.join(', ')}.` : 'Check its positions.',
  };
}
