export interface Token {
  kind: 'word' | 'number' | 'mark';
  text: string;
  /** From 1, in the source as it is written. What a macro gives is on the line where its use ends. */
  line: number;
  /** Whether space or a comment stands before it. */
  spaced: boolean;
  /** The macro, named in the source's own text, that gave it. */
  macro?: string;
}

/** What the preprocessor takes for one line. A backslash or a comment can spread it over several of the source. */
export interface LogicalLine {
  tokens: Token[];
  first: number;
  last: number;
}

const SPACE = /[ \t\v\f]+|\/\/[^\n]*/y;
const PATTERNS = {
  word: /\w+/y,
  number: /0[xX]\w*|(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?\w*/y,
  mark: /\/\*|<<=?|>>=?|\+\+|--|&&|\|\||\^\^|[-+*/%<>=!&|^]=?|[\s\S]/y,
};

/** Where a match that starts at a place ends, or else that place. */
function endOf(pattern: RegExp, text: string, at: number): number {
  pattern.lastIndex = at;
  return pattern.test(text) ? pattern.lastIndex : at;
}

const isDigit = (character: string): boolean => character >= '0' && character <= '9';

function kindAt(text: string, at: number): Token['kind'] {
  const first = text[at];
  if ((first >= 'a' && first <= 'z') || (first >= 'A' && first <= 'Z') || first === '_') return 'word';
  return isDigit(first === '.' ? text[at + 1] : first) ? 'number' : 'mark';
}

/** The text without line continuations, and the place in it at which each line of the source ends. */
function joinContinued(source: string): { text: string; ends: number[] } {
  const lines = source.split(/\r\n?|\n/);
  const parts = lines.map((line, n) => (line.endsWith('\\') && n < lines.length - 1 ? line.slice(0, -1) : `${line}\n`));
  let end = 0;
  return { text: parts.join(''), ends: parts.map(({ length }) => (end += length)) };
}

/** Takes any text. A character that GLSL lacks is a mark of its own, and so is the start of a comment that never ends. */
export function* logicalLines(source: string): Generator<LogicalLine, void> {
  const { text, ends } = joinContinued(source);
  let tokens: Token[] = [];
  let [line, first, spaced] = [1, 1, false];
  for (let at = 0, end = 0; at < text.length; at = end) {
    while (at >= ends[line - 1]) line++;
    end = endOf(SPACE, text, at);
    if (end > at) spaced = true;
    else if (text[at] === '\n') {
      yield { tokens, first, last: line };
      tokens = [];
      first = line + 1;
      end++;
    } else {
      const kind = kindAt(text, at);
      end = endOf(PATTERNS[kind], text, at);
      const token = { kind, text: text.slice(at, end), line, spaced };
      spaced = token.text === '/*';
      const close = spaced ? text.indexOf('*/', end) : -1;
      if (close < 0) tokens.push(token);
      if (spaced) end = close < 0 ? text.length - 1 : close + 2;
    }
  }
}

export const spell = (tokens: Token[]): string =>
  tokens.map(({ text, spaced }, n) => (spaced && n > 0 ? ` ${text}` : text)).join('');

/** The value of a decimal, octal or hexadecimal literal, wrapped to 32 bits without a sign. */
export function wholeNumberOf(text: string): number | undefined {
  const [, hex, octal, decimal] = /^(?:0[xX]([\da-fA-F]+)|(0[0-7]*)|([1-9]\d*))[uU]?$/.exec(text) ?? [];
  const digits = hex ?? octal ?? decimal;
  return digits === undefined ? undefined : Number.parseInt(digits, hex ? 16 : octal ? 8 : 10) >>> 0;
}
