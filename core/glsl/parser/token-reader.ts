import { GlslError, LIMITS, quote, tooDeep } from '../language/glsl-error.ts';
import type { Token } from '../preprocessor/tokens.ts';
import { BUILT_IN_NAMES } from '../tree/built-ins.ts';
import { type Declared, type Meaning, Scope } from '../tree/scope.ts';
import { isKeyword } from './keywords.ts';

/** Each call is matched against all of a name's overloads. */
const MOST_OVERLOADS = 256;

/** Where the parser stands. Names are resolved as they are read, since the grammar has to know which are types. */
export class TokenReader {
  readonly tokens: Token[];
  readonly version: number;
  /** By the index of each token that is a name. */
  readonly meanings = new Map<number, Meaning>();
  scope: Scope;
  at = 0;
  /** For tokens that are not the shader's own: the place in the shader whose names they see. */
  readonly #place?: number;
  #depth = 0;

  constructor(tokens: Token[], version: number, scope = new Scope(), place?: number) {
    this.tokens = tokens;
    this.version = version;
    this.scope = scope;
    this.#place = place;
  }

  /** Empty at the end. */
  peek(ahead = 0): string {
    return this.tokens[this.at + ahead]?.text ?? '';
  }

  take(text: string): boolean {
    const isThere = this.peek() === text;
    if (isThere) this.at++;
    return isThere;
  }

  expect(text: string): void {
    if (!this.take(text)) throw this.unexpected(`'${text}'`);
  }

  get isAtName(): boolean {
    return this.tokens[this.at]?.kind === 'word' && !isKeyword(this.peek(), this.version);
  }

  name(): string {
    if (!this.isAtName) throw this.unexpected('a name');
    return this.tokens[this.at++].text;
  }

  lineAt(at: number): number {
    return (this.tokens[at] ?? this.tokens.at(-1))?.line ?? 1;
  }

  fault(reason: string, at = this.at): GlslError {
    return new GlslError(this.lineAt(at), reason);
  }

  unexpected(wanted: string): GlslError {
    if (this.peek() === '/*') return this.fault('its comment never ends');
    return this.fault(`${wanted} is missing ${this.peek() ? `before ${quote(this.peek())}` : 'at the end'}`);
  }

  /** What the shader declares by a name, or else the built-in variable. */
  find(name: string): Declared[] {
    const own = this.scope.find(name, this.#place ?? this.at);
    const builtIn = BUILT_IN_NAMES.get(name);
    return own.length === 0 && builtIn ? [builtIn] : own;
  }

  /** It holds from where the reader stands. */
  declare(declared: Declared, nameAt: number): void {
    if (this.scope.count(declared.name) >= (declared.kind === 'function' ? MOST_OVERLOADS : 1))
      throw this.fault(`${quote(declared.name)} is declared too often`, nameAt);
    this.scope.declare(declared, this.at);
    this.meanings.set(nameAt, declared);
  }

  /** Goes with `ascend`. A function that took the step between them would double the stack that nesting needs. */
  descend(): void {
    if (++this.#depth > LIMITS.nesting) throw tooDeep(this.lineAt(this.at));
  }

  ascend<T>(read: T): T {
    this.#depth--;
    return read;
  }

  inNewScope<T>(read: () => T): T {
    const outer = this.scope;
    this.scope = new Scope(outer);
    const result = read();
    this.scope = outer;
    return result;
  }

  /** Items between commas, up to and with a closing parenthesis. `(void)` has none. */
  list<T>(read: (reader: this) => T): T[] {
    const items: T[] = [];
    if (this.peek() === 'void' && this.peek(1) === ')') this.at++;
    if (this.take(')')) return items;
    do items.push(read(this));
    while (this.take(','));
    this.expect(')');
    return items;
  }
}
