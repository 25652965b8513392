export const isGlsl3 = (source: string): boolean => /^\s*#\s*version\s+300\b/.test(plainSource(source));

/** Without comments and line continuations, and with the same line numbers. */
export function plainSource(source: string): string {
  let owed = '';
  const joined = source.replace(/\r\n?/g, '\n').replace(/\\?\n/g, (ending) => {
    const before = owed;
    owed = ending === '\n' ? '' : `${owed}\n`;
    return ending === '\n' ? `\n${before}` : '';
  });
  return joined.replace(/\/\/.*|\/\*[\s\S]*?\*\//g, (comment) => ` ${comment.replace(/[^\n]/g, '')}`);
}

/** The place after the parenthesis that closes the one which is open at `start`. */
export function closingParenthesis(code: string, start: number): number {
  let at = start;
  for (let depth = 1; depth > 0 && at < code.length; at++) depth += code[at] === '(' ? 1 : code[at] === ')' ? -1 : 0;
  return at;
}

/**
 * Adds declarations as early as the compiler takes them, which is after the last `#extension`. That line may be in a
 * branch that is not compiled, so they are offered again wherever such a branch ends. The source has to be plain.
 */
export function withDeclarations(source: string, declarations: string): string {
  const lines = source.split('\n');
  // A source may pass through here twice, and is longer the second time.
  const guard = `GLTAPE_DECLARED_${source.length}`;
  const once = `#ifndef ${guard}\n#define ${guard}\n${declarations}\n#endif`;
  const last = lines.findLastIndex((line) => /^\s*#\s*(version|extension)\b/.test(line));
  if (last < 0) return `${once}\n${source}`;
  let [depth, lowest] = [0, 0];
  return lines
    .map((line, n) => {
      const directive = /^\s*#\s*(\w+)/.exec(line)?.[1] ?? '';
      const endsBranch = /^(else|elif|endif)$/.test(directive) && n > last && depth === lowest;
      depth += directive.startsWith('if') ? 1 : directive === 'endif' ? -1 : 0;
      if (n !== last && !endsBranch) return line;
      lowest = depth;
      return `${line}\n${once}`;
    })
    .join('\n');
}
