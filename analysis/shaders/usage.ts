// What the rules and `explain` ask about a program's code. Each says what it answers for a shader that can't be read.

import { cached } from '../../core/collections/cached.ts';
import { globalVariablesOf, type Shader } from '../../core/glsl/shader.ts';
import { type Expression, type Node, nodesIn } from '../../core/glsl/tree/nodes.ts';
import type { Variable } from '../../core/glsl/tree/scope.ts';
import type { Link } from '../../core/state/model/objects.ts';
import { readableShaderOf, type Stage, sourceOf } from './sources.ts';

/** What is asked for every draw. It is small enough to keep for each link, which a tree is not. */
interface Summary {
  builtIns: Set<string>;
  uniformsRead: Set<string>;
  macros: Set<string>;
  discards: boolean;
}

const summaries = {
  vertex: new WeakMap<Link, Summary | undefined>(),
  fragment: new WeakMap<Link, Summary | undefined>(),
};

const summaryOf = (link: Link, stage: Stage): Summary | undefined =>
  cached(summaries[stage], link, () => {
    const shader = readableShaderOf(link, stage);
    if (!shader) return undefined;
    const nodes = nodesIn(shader.globals);
    const used = nodes.flatMap((node) => (node.kind === 'variable' ? node.variable : []));
    const namesOf = (named: { name: string }[]): Set<string> => new Set(named.map(({ name }) => name));
    return {
      builtIns: namesOf(used.filter(({ isBuiltIn }) => isBuiltIn)),
      uniformsRead: namesOf(used.filter(({ qualifiers }) => qualifiers.includes('uniform'))),
      macros: namesOf(shader.macros.map(({ macro }) => macro)),
      discards: nodes.some(({ kind }) => kind === 'discard'),
    };
  });

/** False when that can't be told. */
export const vertexShaderLacks = (link: Link, builtIn: `gl_${string}`): boolean =>
  summaryOf(link, 'vertex')?.builtIns.has(builtIn) === false;

/** True when that can't be told. */
export const vertexShaderMayDefine = (link: Link, macro: string): boolean =>
  summaryOf(link, 'vertex')?.macros.has(macro) ?? true;

/** True when that can't be told. */
export const mayDiscard = (link: Link): boolean => summaryOf(link, 'fragment')?.discards ?? true;

/** Whether the vertex shader reads a uniform, by a reported name such as `lights[0].place`. False if that can't be told. */
export const isVertexUniform = (link: Link, name: string): boolean =>
  summaryOf(link, 'vertex')?.uniformsRead.has(name.split(/[.[]/)[0]) ?? false;

/** The inputs that `layout` gives a location. Undefined when that can't be told. */
export function inputsPlacedByLayout(link: Link): string[] | undefined {
  // Every draw's program is asked, and most sources can be spared the reading.
  if (!['location', '\\'].some((text) => sourceOf(link, 'vertex').includes(text))) return [];
  const shader = readableShaderOf(link, 'vertex');
  return shader && globalVariablesOf(shader).flatMap(({ name, layout }) => (layout?.has('location') ? name : []));
}

/** The variable that an expression gives whole, or only picks from or converts. */
function variableBehind(expression: Expression | undefined): Variable | undefined {
  if (expression?.kind === 'variable') return expression.variable;
  const passesOn = expression && ['parentheses', 'swizzle', 'constructor'].includes(expression.kind);
  return passesOn ? variableBehind(expression.operands[0]) : undefined;
}

/** The outputs that are assigned one of some inputs, with no arithmetic. */
function outputsFedBy({ globals }: Shader, inputs: string[]): string[] {
  return nodesIn(globals).flatMap((node) => {
    if (node.kind !== 'assignment' || node.operator !== '=') return [];
    const [target, value] = node.operands.map(variableBehind);
    const isOutput = target?.qualifiers.some((word) => word === 'out' || word === 'varying');
    return target && isOutput && value && inputs.includes(value.name) ? target.name : [];
  });
}

const isByteScale = (node: Node): boolean =>
  node.kind === 'literal' && [node.value, 1 / node.value].some((value) => Math.abs(value - 255) < 2);

/** Whether an input is a colour, by its name or by going straight to the output, that the shaders do not scale. */
export function isUnscaledColor(link: Link, name: string): boolean {
  const [vertex, fragment] = [readableShaderOf(link, 'vertex'), readableShaderOf(link, 'fragment')];
  if (!vertex || !fragment || nodesIn([...vertex.globals, ...fragment.globals]).some(isByteScale)) return false;
  const divides = (node: Node): boolean =>
    node.kind === 'binary' && node.operator === '/' && variableBehind(node.operands[0])?.name === name;
  if (nodesIn(vertex.globals).some(divides)) return false;
  return /col(?!umn)|tint|rgb/i.test(name) || outputsFedBy(fragment, outputsFedBy(vertex, [name])).length > 0;
}
