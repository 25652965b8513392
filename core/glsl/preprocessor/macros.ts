import { GlslError, LIMITS, quote, tooDeep } from '../language/glsl-error.ts';
import type { Token } from './tokens.ts';

export interface Macro {
  name: string;
  /** Each one's place, by name. Absent for a macro that is used without parentheses. */
  parameters?: Map<string, number>;
  /** A function for `__LINE__` and `__FILE__`, which depend on where they stand. */
  body: Token[] | ((line: number) => number);
}

/** `frozen` marks a macro's name that came up within that macro, and so is never expanded. */
type Pending = Token & { frozen?: boolean };
type Pull = () => Pending | undefined;

export const numberToken = (value: number, line: number): Token => ({
  kind: 'number',
  text: String(value),
  line,
  spaced: true,
});

export function pullFrom(tokens: Token[]): Pull {
  let at = 0;
  return () => tokens[at++];
}

/** Tokens that are still to be read: first what macros gave, then the source's. */
class Input {
  readonly #pull: Pull;
  readonly #open: Set<Macro>;
  /** The next is last. A macro stands where what it gave ends. */
  readonly #waiting: (Pending | Macro)[] = [];

  constructor(pull: Pull, open: Set<Macro>) {
    this.#pull = pull;
    this.#open = open;
  }

  next(): Pending | undefined {
    for (let item = this.#waiting.pop(); item; item = this.#waiting.pop()) {
      if ('text' in item) return item;
      this.#open.delete(item);
    }
    return this.#pull();
  }

  take(text: string): boolean {
    const token = this.next();
    if (token && token.text !== text) this.#waiting.push(token);
    return token?.text === text;
  }

  enter(macro: Macro, tokens: Pending[]): void {
    this.#open.add(macro);
    this.#waiting.push(macro);
    for (let n = tokens.length - 1; n >= 0; n--) this.#waiting.push(tokens[n]);
  }
}

/** Replaces macros, within one budget of tokens for all that it is given. */
export class MacroExpander {
  readonly #find: (name: string) => Macro | undefined;
  readonly #open = new Set<Macro>();
  #spent = 0;

  constructor(find: (name: string) => Macro | undefined) {
    this.#find = find;
  }

  /** Adds to `output` as it goes. In a condition, `defined` is an operator. */
  expand(pull: Pull, { output = [] as Token[], isCondition = false, depth = 0 } = {}): Token[] {
    const input = new Input(pull, this.#open);
    for (let token = input.next(); token; token = input.next()) {
      // A long token counts as several, or a few macros could still make gigabytes of text.
      this.#spend(1 + (token.text.length >> 4), token);
      const macro = token.kind === 'word' && !token.frozen ? this.#find(token.text) : undefined;
      if (isCondition && token.text === 'defined') output.push(this.#defined(input, token));
      else if (!macro) output.push(token);
      else if (this.#open.has(macro)) output.push({ ...token, frozen: true } as Pending);
      else if (macro.parameters && !input.take('(')) output.push(token);
      else input.enter(macro, this.#replacement(macro, token, input, depth));
    }
    return output;
  }

  #isOpen({ text }: Token): boolean {
    return this.#open.size > 0 && this.#open.has(this.#find(text) as Macro);
  }

  #spend(count: number, { line }: Token): void {
    this.#spent += count;
    if (this.#spent > LIMITS.tokens)
      throw new GlslError(line, `with its macros expanded, the source has over ${LIMITS.tokens / 1e6} million tokens`);
  }

  #defined(input: Input, { line }: Token): Token {
    const isEnclosed = input.take('(');
    const name = input.next();
    if (name?.kind !== 'word' || (isEnclosed && !input.take(')'))) throw new GlslError(line, "'defined' needs a name");
    return numberToken(this.#find(name.text) ? 1 : 0, line);
  }

  #replacement({ name, parameters, body }: Macro, use: Token, input: Input, depth: number): Pending[] {
    if (typeof body === 'function') return [numberToken(body(use.line), use.line)];
    if (depth > LIMITS.nesting) throw tooDeep(use.line);
    const { given, line } = parameters ? this.#arguments(input, use) : { given: [], line: use.line };
    if (parameters && given.length !== parameters.size && (given.length > 1 || parameters.size + given[0].length > 0))
      throw new GlslError(line, `the macro ${quote(name)} is given ${given.length} arguments for ${parameters.size}`);
    const expanded = given.map((tokens) => this.expand(pullFrom(tokens), { depth: depth + 1 }));
    const macro = use.macro ?? name;
    const tokens: Pending[] = [];
    for (const token of body) {
      const parts: Pending[] = expanded[parameters?.get(token.text) ?? -1] ?? [token];
      this.#spend(parts.length || 1, use);
      for (const { kind, text, spaced, frozen } of parts) tokens.push({ kind, text, line, spaced, macro, frozen });
    }
    return tokens;
  }

  #arguments(input: Input, use: Token): { given: Pending[][]; line: number } {
    const given: Pending[][] = [[]];
    let depth = 0;
    for (let token = input.next(); token; token = input.next()) {
      this.#spend(1, use);
      depth += token.text === '(' ? 1 : token.text === ')' ? -1 : 0;
      if (depth < 0) return { given, line: token.line };
      if (token.text === ',' && depth === 0) given.push([]);
      else given[given.length - 1].push(this.#isOpen(token) ? { ...token, frozen: true } : token);
    }
    throw new GlslError(use.line, `the arguments of the macro ${quote(use.text)} never end`);
  }
}

/** Reads what follows `#define`. */
export function macroOf([name, ...rest]: Token[], line: number): Macro {
  if (name?.kind !== 'word') throw new GlslError(line, '#define needs a name');
  if (rest[0]?.text !== '(' || rest[0].spaced) return { name: name.text, body: rest };
  const end = rest.findIndex(({ text }) => text === ')');
  const list = rest.slice(1, end);
  const isList = list.every(({ kind, text }, n) => (n % 2 ? text === ',' && n < list.length - 1 : kind === 'word'));
  if (end < 0 || !isList) throw new GlslError(line, `the parameters of ${quote(name.text)} are no list of names`);
  const parameters = new Map(list.filter((_, n) => n % 2 === 0).map(({ text }, n) => [text, n]));
  return { name: name.text, parameters, body: rest.slice(end + 1) };
}
