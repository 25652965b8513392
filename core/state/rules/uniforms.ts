import { type ShaderType, shaderTypeOf } from '../../api/shader-types.ts';
import type { ContextState } from '../model/context-state.ts';
import type { LinkReport } from '../model/link-report.ts';
import type { LocationObject } from '../model/objects.ts';
import { slot } from '../model/slot.ts';

interface Target {
  uniform: LinkReport['uniforms'][number];
  element: number;
}

const targets = new WeakMap<LocationObject, Target | null>();

/** The uniform and array element that a location's name stands for: "a", "a[0]" and "a[2]" are all in "a[0]". */
function targetOf(location: LocationObject): Target | null {
  let target = targets.get(location);
  if (target === undefined) {
    const [, base, element = '0'] = /^(.*?)(?:\[(\d+)\])?$/s.exec(location.name) ?? [];
    const uniform = location.link?.report?.uniforms.find(({ name }) => name === base || name === `${base}[0]`);
    target = uniform ? { uniform, element: Number(element) } : null;
    targets.set(location, target);
  }
  return target;
}

/** The shape that a setter's name gives, as in `uniform3iv` and `uniformMatrix2x4fv`. */
export function setterTypeOf(name: string): ShaderType | undefined {
  const [, matrix, first, second, letters] = /^uniform(Matrix)?(\d)(?:x(\d))?(f|i|ui)v?$/.exec(name) ?? [];
  if (!letters) return undefined;
  const base = letters === 'f' ? 'float' : letters === 'i' ? 'int' : 'uint';
  return { base, columns: matrix ? Number(first) : 1, rows: Number(second ?? first) };
}

function accepts(type: ShaderType, setter: ShaderType): boolean {
  if (type.columns !== setter.columns || type.rows !== setter.rows) return false;
  return type.base === 'bool' || setter.base === (type.base === 'sampler' ? 'int' : type.base);
}

/** Matrices are kept column by column. */
export function setUniform(
  s: ContextState,
  setter: ShaderType,
  location: LocationObject | null,
  values: number[],
  transpose = false,
): void {
  const link = s.program.value?.link;
  const target = location && link && location.link === link ? targetOf(location) : null;
  if (!link || !target || (transpose && !s.webgl2)) return;
  const { uniform, element } = target;
  const type = shaderTypeOf(uniform.type);
  const { columns, rows } = type;
  const components = columns * rows;
  const count = values.length / components;
  if (!accepts(type, setter) || count < 1 || !Number.isInteger(count)) return;
  if (count > 1 && !uniform.name.endsWith('[0]')) return;
  if (type.base === 'sampler' && values.some((unit) => unit < 0 || unit >= s.units.length)) return;

  const elements = link.uniforms.get(uniform.name) ?? [];
  link.uniforms.set(uniform.name, elements);
  for (let n = 0; n < count && element + n < uniform.size; n++) {
    const given = values.slice(n * components, (n + 1) * components);
    const ordered = transpose ? given.map((_, at) => given[(at % rows) * columns + Math.floor(at / rows)]) : given;
    elements[element + n] = slot(type.base === 'bool' ? ordered.map((value) => Number(value !== 0)) : ordered, s.now);
  }
}
