import { isDirective, unusedLines } from './branches.ts';
import { Declarations } from './declarations.ts';
import { closingParenthesis, plainSource } from './source-text.ts';

const LEAVES = /^\s*(return|discard|break|continue|switch)\b/;

/** The length of the conditions and labels that stand before a statement, as in `else if (a) `. */
function headLength(statement: string): number {
  const [head] = /^\s*(else\b|do\b|(case\b[^:]*|default\s*):|(if|for|while)\s*\()/.exec(statement) ?? [];
  if (!head) return 0;
  const at = head.endsWith('(') ? closingParenthesis(statement, head.length) : head.length;
  return at + headLength(statement.slice(at));
}

interface Statement {
  start: number;
  /** After its semicolon, or after the brace that it opens or closes a block with. */
  end: number;
  /** Where its function's heading starts. */
  within: number;
}

/** The statements of a shader's functions, as the compiler sees them, by line. */
export class Statements {
  readonly unused: boolean[];
  readonly #plain: string;
  /** As long as the plain source, with directives and unused branches blanked. */
  readonly #code: string;
  readonly #lineStarts = [0];
  readonly #all: Statement[] = [];

  constructor(source: string, extensions: string[]) {
    this.unused = unusedLines(source, extensions);
    this.#plain = plainSource(source);
    const lines = this.#plain.split('\n');
    for (const { length } of lines) this.#lineStarts.push((this.#lineStarts.at(-1) as number) + length + 1);
    this.#code = lines
      .map((text, n) => (this.unused[n] || isDirective(text) ? ' '.repeat(text.length) : text))
      .join('\n');

    let [start, parentheses, depth, within] = [0, 0, 0, -1];
    for (const { 0: mark, index } of this.#code.matchAll(/[(){};]/g)) {
      parentheses = Math.max(0, parentheses + (mark === '(' ? 1 : mark === ')' ? -1 : 0));
      if (parentheses > 0 || mark === ')') continue;
      const text = this.#code.slice(start, index + 1);
      if (mark === '{' && depth++ === 0 && /\)\s*\{$/.test(text)) within = start;
      if (within >= 0) this.#all.push({ start: start + text.search(/\S/), end: index + 1, within });
      if (mark === '}' && --depth === 0) within = -1;
      start = index + 1;
    }
  }

  /** The source with `added` run just after a line's statement, or just before one that leaves the block. */
  withStatement(line: number, added: string): string {
    const { start, end } = this.#at(line);
    const [plain, code] = [this.#plain, this.#code];
    const bodyAt = start + headLength(code.slice(start, end));
    const [body, bare] = [plain.slice(bodyAt, end), code.slice(bodyAt, end).trim()];
    const both = LEAVES.test(bare) || bare.endsWith('}') ? `${added} ${body}` : `${body} ${added}`;
    // Only a condition's one statement needs them: not a block, and not the end of `do … while (a);`.
    const needsBraces = /\)\s*$|\b(else|do)\s*$/.test(code.slice(start, bodyAt)) && !bare.endsWith('{') && bare !== ';';
    return plain.slice(0, bodyAt) + (needsBraces ? `{ ${both} }` : both) + plain.slice(end);
  }

  /** The scalars and vectors in scope at a line. What the line assigns comes first, then the nearest declarations. */
  variablesAt(line: number): string[] {
    const last = this.#at(line);
    const scopes: string[][] = [];
    for (const statement of this.#all.filter(({ within, end }) => within === last.within && end <= last.end)) {
      const text = this.#textOf(statement);
      const loop = /\bfor\s*\(([^;]*)/.exec(text)?.slice(1) ?? [];
      if (text.endsWith('}')) statement === last || scopes.pop();
      else if (!text.endsWith('{')) scopes.at(-1)?.push(text, ...(statement === last ? loop : []));
      else scopes.push(scopes.length > 0 ? loop : text.slice(text.indexOf('(') + 1, text.lastIndexOf(')')).split(','));
    }
    const globals = this.#code
      .slice(0, last.within)
      .replace(/\buniform\s+\w+\s*\{([^}]*)\}\s*(\w*)/g, (_, members: string, name: string) =>
        name ? `struct {${members}} ${name}` : members,
      );
    const declarations = new Declarations([globals, ...scopes.flat()].join(';'));
    const nearest = new Map(declarations.variables.map((variable) => [variable.name, variable]));
    const names = [...new Set(declarations.variables.toReversed().map(({ name }) => name))].flatMap((name) => {
      const variable = nearest.get(name);
      return variable ? declarations.leavesOf(variable).map((leaf) => leaf.name) : [];
    });
    const text = this.#textOf(last);
    const [, target = ''] = /([A-Za-z_][\w.]*)\s*[-+*/]?=(?!=)/.exec(text.slice(headLength(text))) ?? [];
    const assigned = [target, target.split('.')[0]].find((name) => name === 'gl_FragColor' || names.includes(name));
    return [...new Set([...(assigned ? [assigned] : []), ...names, 'gl_FragCoord', 'gl_FrontFacing'])];
  }

  #textOf({ start, end }: Statement): string {
    return this.#code.slice(start, end);
  }

  /** The last statement that ends on a line, or else the one that the line lies in. */
  #at(line: number): Statement {
    if (this.unused[line - 1]) throw new RangeError(`Line ${line} is in an #if branch that is not compiled.`);
    const [from, to] = [this.#lineStarts[line - 1], this.#lineStarts[line]];
    const touching = this.#all.filter(({ start, end }) => end > from && start < to);
    const ending = (mark: string): Statement | undefined =>
      touching.findLast(({ end }) => end < to && this.#code[end - 1] === mark);
    // A line with no code, within a function, stands for the statement before it.
    const next = this.#all.findIndex(({ start }) => start >= to);
    const before = next > 0 && this.#all[next - 1].within === this.#all[next].within ? this.#all[next - 1] : undefined;
    const found = ending(';') ?? ending('{') ?? touching[0] ?? before;
    if (!found) throw new RangeError(`Line ${line} is in no function.`);
    return found;
  }
}
