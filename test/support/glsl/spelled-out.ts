// Writes what the front end believes about a shader into the shader, for a compiler to judge.

import { Rewriter } from '../../../core/glsl/rewriter.ts';
import type { Shader } from '../../../core/glsl/shader.ts';
import { childrenOf, type Expression, isExpression, type Node, nodesIn } from '../../../core/glsl/tree/nodes.ts';
import type { Meaning, Variable } from '../../../core/glsl/tree/scope.ts';

/** Each level becomes two, and Chrome takes 256. */
const MOST_HEIGHT = 60;
const INTERFACE = ['uniform', 'attribute', 'varying', 'in', 'out'];

/** A use that was resolved to the wrong declaration no longer compiles, or computes something else. */
function giveUniqueNames(rewriter: Rewriter): void {
  const linked = new Set<Meaning>(
    rewriter.shader.globals
      .flatMap((global) => (global.kind === 'declaration' ? global.declarators.map(({ variable }) => variable) : []))
      .filter(({ qualifiers }) => qualifiers.some((word) => INTERFACE.includes(word))),
  );
  const names = new Map<Meaning, string>();
  rewriter.rename((meaning) => {
    if (!('isBuiltIn' in meaning) || meaning.isBuiltIn || meaning.name === 'main' || linked.has(meaning)) return;
    if (!names.has(meaning)) names.set(meaning, `own${names.size}`);
    return names.get(meaning);
  });
}

function isWrittenTo(parent: Node, n: number, isParentWritten: boolean): boolean {
  if (parent.kind === 'call') return parent.callee.parameters[n].direction !== 'in';
  const changes = parent.kind === 'assignment' || ('operator' in parent && ['++', '--'].includes(parent.operator));
  return n === 0 && (changes || isParentWritten);
}

/** Both sides of `?:` must have one type, and the parentheses fix the order of operations. */
function stateTypes(rewriter: Rewriter, node: Node, isWritten: boolean): void {
  if (isExpression(node) && node.height > MOST_HEIGHT) return;
  // GLSL ES 1.00 allows a loop's head only a few forms.
  const children = node.kind === 'for' && rewriter.shader.version === 100 ? [node.body] : childrenOf(node);
  for (const [n, child] of children.entries()) stateTypes(rewriter, child, isWrittenTo(node, n, isWritten));
  const type = (node as Expression).type;
  if (!isWritten && type?.kind === 'numeric') rewriter.wrap(node, '(true ? (', `) : ${type.name}(0))`);
}

function beliefsAbout({ type, value }: Variable, name: string, version: number): string[] {
  if (type.kind === 'array') return version === 300 && type.length ? [`${name}.length() == ${type.length}`] : [];
  if (type.kind !== 'numeric' || !value) return [];
  return value.map((scalar, n) => {
    const part = `${name}${type.columns > 1 ? `[${Math.floor(n / type.rows)}]` : ''}${type.rows > 1 ? `[${n % type.rows}]` : ''}`;
    if (type.base !== 'float') return `${part} == ${type.base}(${scalar}${type.base === 'uint' ? 'u' : ''})`;
    return `abs(${part} - ${scalar.toExponential()}) <= ${(Math.abs(scalar) * 1e-4 + 1e-6).toExponential()}`;
  });
}

/** A wrong value or length gives an array a negative size. */
function stateConstants(rewriter: Rewriter): void {
  const { globals, version } = rewriter.shader;
  const blocks = nodesIn(globals).flatMap((node) => (node.kind === 'block' ? node.statements : []));
  for (const statement of [...globals, ...blocks]) {
    for (const { variable, start } of statement.kind === 'declaration' ? statement.declarators : []) {
      const beliefs = beliefsAbout(variable, rewriter.textOf({ start, end: start + 1 }), version);
      if (beliefs.length > 0) rewriter.wrap(statement, '', `bool belief${start}[${beliefs.join(' && ')} ? 1 : -1];`);
    }
  }
}

export function spelledOut(shader: Shader): string {
  const rewriter = new Rewriter(shader);
  giveUniqueNames(rewriter);
  for (const global of shader.globals) stateTypes(rewriter, global, false);
  stateConstants(rewriter);
  return rewriter.print();
}
