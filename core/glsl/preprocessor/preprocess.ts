import { extensionMacros, type Version } from '../language/extensions.ts';
import { GlslError, LIMITS, orGlslError, quote } from '../language/glsl-error.ts';
import { evaluateDirective } from './conditions.ts';
import { type Macro, MacroExpander, macroOf, numberToken, pullFrom } from './macros.ts';
import { type LogicalLine, logicalLines, spell, type Token } from './tokens.ts';

/** One that means something to the compiler after preprocessing. */
export interface Directive {
  name: 'version' | 'extension' | 'pragma' | 'line';
  /** What follows the name. For `line` it is worked out to numbers. */
  tokens: Token[];
  /** The line that it ends on. */
  line: number;
}

export interface Preprocessed {
  source: string;
  /** The WebGL extensions that were enabled when it was compiled. */
  extensions: readonly string[];
  version: Version;
  tokens: Token[];
  directives: Directive[];
  /** For each line, from 0: whether it lies in an `#if` branch that is not compiled. */
  unusedLines: boolean[];
  /** The lines, from 1, of each `#if` to its `#endif` that is reached, and of which no branch is compiled. */
  unusedBlocks: { first: number; last: number }[];
  /** Each definition, with the lines between which it holds. */
  macros: { macro: Macro; from: number; until: number }[];
  /** The extensions' macros that are defined, and that the source uses or tests. */
  testedExtensions: Set<string>;
  /** Why it stopped early. All else then covers the source up to that line. */
  fault?: GlslError;
}

interface Conditional {
  line: number;
  /** `waiting`: no branch has been taken. `over`: one has, or the whole lies in a branch that is not compiled. */
  state: 'waiting' | 'taken' | 'over';
}

class Preprocessor {
  readonly result: Omit<Preprocessed, 'source' | 'extensions'> = {
    version: 100,
    tokens: [],
    directives: [],
    unusedLines: [],
    unusedBlocks: [],
    macros: [],
    testedExtensions: new Set(),
  };
  readonly #lines: Iterator<LogicalLine, void>;
  readonly #extensions: readonly string[];
  readonly #defined = new Map<string, Preprocessed['macros'][number]>();
  readonly #conditionals: Conditional[] = [];
  readonly #expander = new MacroExpander((name) => this.#find(name));
  #extensionMacros: string[] = [];
  #code = pullFrom([]);
  /** What `#line` has made of `__LINE__` and `__FILE__`. */
  #numbering = { shift: 0, file: 0 };

  constructor(source: string, extensions: readonly string[]) {
    this.#lines = logicalLines(source);
    this.#extensions = extensions;
    this.#predefine(100);
  }

  run(): void {
    this.#expander.expand(() => this.#nextToken(), { output: this.result.tokens });
    const open = this.#conditionals.at(-1);
    if (open) throw new GlslError(open.line, 'its #if has no #endif');
  }

  #predefine(version: Version): void {
    this.#defined.clear();
    this.#extensionMacros = extensionMacros(this.#extensions, version);
    Object.assign(this.result, { version, macros: [] });
    for (const name of ['GL_ES', 'GL_FRAGMENT_PRECISION_HIGH', ...this.#extensionMacros])
      this.#define({ name, body: [numberToken(1, 0)] }, 0);
    this.#define({ name: '__VERSION__', body: [numberToken(version, 0)] }, 0);
    this.#define({ name: '__LINE__', body: (line) => line + this.#numbering.shift }, 0);
    this.#define({ name: '__FILE__', body: () => this.#numbering.file }, 0);
  }

  #define(macro: Macro, from: number): void {
    const definition = { macro, from, until: Number.POSITIVE_INFINITY };
    this.#undefine(macro.name, from);
    this.#defined.set(macro.name, definition);
    this.result.macros.push(definition);
  }

  #undefine(name: string, line: number): void {
    const definition = this.#defined.get(name);
    if (definition) definition.until = line;
    this.#defined.delete(name);
  }

  #find(name: string): Macro | undefined {
    const definition = this.#defined.get(name);
    if (definition?.from === 0 && this.#extensionMacros.includes(name)) this.result.testedExtensions.add(name);
    return definition?.macro;
  }

  get #isCompiled(): boolean {
    return (this.#conditionals.at(-1)?.state ?? 'taken') === 'taken';
  }

  #nextToken(): Token | undefined {
    for (;;) {
      const token = this.#code();
      if (token) return token;
      const { value: line } = this.#lines.next();
      if (!line) return undefined;
      const wasCompiled = this.#isCompiled;
      if (line.tokens[0]?.text === '#') this.#directive(line);
      else if (wasCompiled) this.#code = pullFrom(line.tokens);
      for (let n = line.first; n <= line.last; n++) this.result.unusedLines.push(!wasCompiled && !this.#isCompiled);
    }
  }

  #directive({ tokens: [, keyword, ...tokens], first, last: line }: LogicalLine): void {
    const name = keyword?.text;
    if (/^(if|ifn?def|elif|else|endif)$/.test(name)) this.#steer(name, tokens, first);
    else if (!keyword || !this.#isCompiled) return;
    else if (name === 'define') this.#define(macroOf(tokens, first), line);
    else if (name === 'undef') this.#undefine(nameIn(tokens, first), line);
    else if (name === 'extension' || name === 'pragma') this.result.directives.push({ name, tokens, line });
    else if (name === 'version') this.#version(tokens, line);
    else if (name === 'line') this.#renumber(tokens, line);
    else throw new GlslError(first, name === 'error' ? 'it is an #error' : `${quote(name)} is no directive`);
  }

  #version(tokens: Token[], line: number): void {
    const { macros, directives, tokens: code } = this.result;
    if (code.length + directives.length > 0 || macros.at(-1)?.from)
      throw new GlslError(line, '#version comes too late');
    if (!['100', '300 es'].includes(spell(tokens))) throw new GlslError(line, 'WebGL has only versions 100 and 300 es');
    this.#predefine(tokens.length === 1 ? 100 : 300);
    directives.push({ name: 'version', tokens, line });
  }

  #renumber(tokens: Token[], line: number): void {
    const values = this.#evaluate(tokens, line);
    this.#numbering = { shift: values[0] - line - 1, file: values[1] ?? this.#numbering.file };
    this.result.directives.push({ name: 'line', tokens: values.map((value) => numberToken(value, line)), line });
  }

  #evaluate(tokens: Token[], line: number): number[] {
    return evaluateDirective(this.#expander.expand(pullFrom(tokens), { isCondition: true }), line);
  }

  #holds(name: string, tokens: Token[], line: number): boolean {
    if (name === 'else') return true;
    if (name.endsWith('def')) return !this.#find(nameIn(tokens, line)) === (name === 'ifndef');
    const values = this.#evaluate(tokens, line);
    if (values.length > 1) throw new GlslError(line, 'its condition lacks an operator');
    return values[0] !== 0;
  }

  #steer(name: string, tokens: Token[], line: number): void {
    const isReached = this.#isCompiled;
    if (name.startsWith('if')) this.#conditionals.push({ line, state: isReached ? 'waiting' : 'over' });
    const conditional = this.#conditionals.at(-1);
    if (!conditional) throw new GlslError(line, `its #${name} has no #if`);
    if (name === 'endif' && conditional.state === 'waiting')
      this.result.unusedBlocks.push({ first: conditional.line, last: line });
    if (name === 'endif') this.#conditionals.pop();
    else if (conditional.state !== 'waiting') conditional.state = 'over';
    else if (this.#holds(name, tokens, line)) conditional.state = 'taken';
  }
}

function nameIn([name]: Token[], line: number): string {
  if (name?.kind !== 'word') throw new GlslError(line, 'the directive needs a name');
  return name.text;
}

/** Never throws. */
export function preprocess(source: string, extensions: readonly string[]): Preprocessed {
  const preprocessor = new Preprocessor(source, extensions);
  const fault =
    source.length > LIMITS.characters
      ? new GlslError(1, `the source has over ${LIMITS.characters / 1e6} million characters`)
      : orGlslError(() => preprocessor.run());
  return { ...preprocessor.result, source, extensions, fault: fault ?? undefined };
}

/** Some text that is not in the source, with the macros expanded that hold at one of its lines. */
export function expandAt({ macros }: Preprocessed, line: number, text: string): Token[] {
  const held = new Map(
    macros.filter(({ from, until }) => from < line && line < until).map(({ macro }) => [macro.name, macro]),
  );
  const tokens = [...logicalLines(text)].flatMap((each) => each.tokens.map((token) => ({ ...token, line })));
  return new MacroExpander((name) => held.get(name)).expand(pullFrom(tokens));
}

/** The line of the source that a compiler's log means by a number, which `#line` changes. The last, if several have it. */
export function lineNumbered({ source, directives }: Preprocessed, number: number): number | undefined {
  let end = source.split(/\r\n?|\n/).length;
  for (const { name, tokens, line } of directives.toReversed()) {
    if (name !== 'line') continue;
    const found = line + 1 + number - Number(tokens[0].text);
    if (found > line && found <= end) return found;
    end = line;
  }
  return number >= 1 && number <= end ? number : undefined;
}
