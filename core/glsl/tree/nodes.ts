import type { Scope, Signature, Variable } from './scope.ts';
import type { Member, Type } from './types.ts';

/** Some of a shader's tokens, by index. `end` is the one after the last. */
export interface Span {
  start: number;
  end: number;
}

export type ExpressionForm =
  /** `true` is 1. */
  | { kind: 'literal'; value: number }
  | { kind: 'variable'; variable: Variable }
  | { kind: 'member'; member: Member }
  | { kind: 'swizzle'; components: number[] }
  | { kind: 'call'; callee: Signature }
  | { kind: 'prefix' | 'postfix' | 'binary' | 'assignment'; operator: string }
  | { kind: 'parentheses' | 'index' | 'length' | 'constructor' | 'conditional' };

export type Expression = Span &
  ExpressionForm & {
    type: Type;
    /** In the order of the source. */
    operands: Expression[];
    /** Of the tree below it, from 1. */
    height: number;
  };

export interface Qualifier extends Span {
  name: string;
  /** For `layout`: what it lists, with a number where one is given. */
  layout?: Map<string, number | undefined>;
}

export interface Declarator extends Span {
  variable: Variable;
  initializer?: Expression;
}

export type StatementForm =
  /** Also a precision statement, a structure or a block with no variable, and qualifiers that stand alone. */
  | { kind: 'declaration'; qualifiers: Qualifier[]; declarators: Declarator[] }
  | { kind: 'function'; signature: Signature; parameters: Variable[]; body?: Block }
  | { kind: 'block'; statements: Statement[]; inner: Scope }
  /** With no expression it is an empty statement, a bare `return`, or `default:`. */
  | { kind: 'expression' | 'return' | 'case'; expression?: Expression }
  | { kind: 'break' | 'continue' | 'discard' }
  | { kind: 'if'; condition: Expression; body: Statement; otherwise?: Statement }
  | { kind: 'switch'; condition: Expression; body: Block }
  | {
      kind: 'for' | 'while' | 'do';
      setup?: Statement;
      condition?: Expression | Statement;
      step?: Expression;
      body: Statement;
    };

export type Statement = Span & StatementForm & { scope: Scope };
export type Block = Span & { kind: 'block'; statements: Statement[]; inner: Scope; scope: Scope };
export type Node = Statement | Expression;

export const isExpression = (node: Node): node is Expression => 'operands' in node;

function partsOf(node: Statement): (Node | undefined)[] {
  switch (node.kind) {
    case 'declaration':
      return node.declarators.map(({ initializer }) => initializer);
    case 'function':
      return [node.body];
    case 'block':
      return node.statements;
    case 'expression':
    case 'return':
    case 'case':
      return [node.expression];
    case 'if':
      return [node.condition, node.body, node.otherwise];
    case 'switch':
    case 'while':
      return [node.condition, node.body];
    case 'for':
      return [node.setup, node.condition, node.step, node.body];
    case 'do':
      return [node.body, node.condition];
    default:
      return [];
  }
}

export const childrenOf = (node: Node): Node[] =>
  isExpression(node) ? node.operands : partsOf(node).filter((part) => part !== undefined);

/** Some nodes and all below them, in the order of the source. Arrays' sizes are in the types, and not among these. */
export function nodesIn(roots: Node[]): Node[] {
  const nodes: Node[] = [];
  const waiting = roots.toReversed();
  for (let node = waiting.pop(); node; node = waiting.pop()) {
    nodes.push(node);
    for (const child of childrenOf(node).toReversed()) waiting.push(child);
  }
  return nodes;
}
