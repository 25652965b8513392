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

const PIECE =
  /([ \t\v\f]+|\/\/[^\n]*)|([A-Za-z_]\w*)|(0[xX]\w*|(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?\w*)|\/\*|<<=?|>>=?|\+\+|--|&&|\|\||\^\^|[-+*/%<>=!&|^]=?|[\s\S]/y;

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
  for (let at = 0; at < text.length; ) {
    while (at >= ends[line - 1]) line++;
    PIECE.lastIndex = at;
    const [piece, space, word, number] = PIECE.exec(text) as RegExpExecArray;
    at += piece.length;
    if (piece === '\n') {
      yield { tokens, first, last: line };
      [tokens, first, spaced] = [[], line + 1, false];
    } else if (space) spaced = true;
    else if (piece === '/*') {
      const end = text.indexOf('*/', at);
      if (end < 0) tokens.push({ kind: 'mark', text: piece, line, spaced });
      [at, spaced] = [end < 0 ? text.length - 1 : end + 2, true];
    } else {
      tokens.push({ kind: word ? 'word' : number ? 'number' : 'mark', text: piece, line, spaced });
      spaced = false;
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
