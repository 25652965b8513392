import type { Rewriter } from '../../core/glsl/rewriter.ts';
import type { Shader } from '../../core/glsl/shader.ts';
import { childrenOf, isExpression, type Statement } from '../../core/glsl/tree/nodes.ts';
import type { Scope } from '../../core/glsl/tree/scope.ts';
import { firstLeavesOf } from './leaves.ts';

/** Shared out among the variables, so that no large array crowds the others out. */
const MOST_NAMES = 50_000;

/** Where a statement of the probe's can go. */
export interface ProbeSite {
  statement: Statement;
  /** `start` and `end` are just within a block's braces. */
  side: 'before' | 'after' | 'start' | 'end';
  /** The semicolon or brace that stands for it, as a token's index. */
  mark: number;
  /** The names that hold there. */
  scope: Scope;
  at: number;
  /** A condition or a loop governs the statement alone. */
  needsBraces: boolean;
}

const LEAVING = ['return', 'discard', 'break', 'continue'];

function addSites(statement: Statement, parent: Statement, sites: ProbeSite[]): void {
  const { kind, start, end, scope } = statement;
  const own = { statement, scope, needsBraces: parent.kind !== 'block' };
  if (statement.kind === 'block') {
    const within = { statement, scope: statement.inner, needsBraces: false };
    // Nothing may stand ahead of a switch's first label.
    if (parent.kind !== 'switch') sites.push({ ...within, side: 'start', mark: start, at: start + 1 });
    for (const child of statement.statements) addSites(child, statement, sites);
    sites.push({ ...within, side: 'end', mark: end - 1, at: end - 1 });
    return;
  }
  if (statement.kind === 'switch') sites.push({ ...own, side: 'before', mark: statement.body.start, at: start });
  const heading = 'setup' in statement || kind === 'while' ? statement.body.start : 0;
  for (const child of childrenOf(statement))
    if (!isExpression(child) && child.start >= heading) addSites(child, statement, sites);
  if (LEAVING.includes(kind)) sites.push({ ...own, side: 'before', mark: end - 1, at: start });
  else if (['expression', 'declaration', 'do'].includes(kind))
    sites.push({ ...own, side: 'after', mark: end - 1, at: end });
}

/** The last statement that ends on a line, or else the one that the line lies in. Throws a sentence. */
export function probeSiteAt({ tokens, globals, unusedLines }: Shader, line: number): ProbeSite & { line: number } {
  if (unusedLines[line - 1]) throw new RangeError(`Line ${line} is in an #if branch that is not compiled.`);
  const sites: ProbeSite[] = [];
  for (const global of globals) {
    if (
      global.kind === 'function' &&
      global.body &&
      tokens[global.start].line <= line &&
      line <= tokens[global.end - 1].line
    )
      addSites(global.body, global, sites);
  }
  const endingWith = (text: string): ProbeSite | undefined =>
    sites.findLast(({ mark }) => tokens[mark].line === line && tokens[mark].text === text);
  const next = sites.findIndex(({ mark }) => tokens[mark].line >= line);
  // A line with no code stands for the statement before it.
  const isAhead = next > 0 && tokens[sites[next - 1].mark + 1].line > line;
  const site = endingWith(';') ?? endingWith('{') ?? sites[isAhead ? next - 1 : next];
  if (!site) throw new RangeError(`Line ${line} is in no function.`);
  return { ...site, line };
}

export function insertAt(rewriter: Rewriter, { statement, side, mark, needsBraces }: ProbeSite, text: string): void {
  const span = side === 'start' || side === 'end' ? { start: mark, end: mark + 1 } : statement;
  if (side === 'before' || side === 'end') rewriter.wrap(span, text);
  else rewriter.wrap(span, '', text);
  if (needsBraces) rewriter.wrap(span, '{', '}');
}

/** What a statement assigns, as written, and then each whole that it is a part of. */
function targetsOf({ tokens }: Shader, statement: Statement): string[] {
  if (statement.kind === 'declaration') return statement.declarators.map(({ variable }) => variable.name);
  const targets: string[] = [];
  const expression = statement.kind === 'expression' ? statement.expression : undefined;
  for (let part = expression?.kind === 'assignment' ? expression.operands[0] : undefined; part; part = part.operands[0])
    targets.push(
      tokens
        .slice(part.start, part.end)
        .map(({ text }) => text)
        .join(''),
    );
  return targets;
}

/** The scalars and vectors in scope at a line. What the line assigns comes first, then the nearest declarations. */
export function variablesAt(shader: Shader, line: number): string[] {
  const { statement, scope, at } = probeSiteAt(shader, line);
  const names = scope
    .variablesAt(at)
    .flatMap((variable, _, { length }) =>
      firstLeavesOf([variable], Math.max(MOST_NAMES / length, 16)).map(({ name }) => name),
    );
  const assigned = targetsOf(shader, statement).find((name) => name === 'gl_FragColor' || names.includes(name));
  return [...new Set([...(assigned ? [assigned] : []), ...names, 'gl_FragCoord', 'gl_FrontFacing'])];
}
