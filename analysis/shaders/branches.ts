import { preprocess } from '@shaderfrog/glsl-parser/preprocessor/index.js';
import { predefinedMacros } from './preprocess.ts';
import { plainSource } from './source-text.ts';

export const isDirective = (line: string): boolean => /^\s*#/.test(line);

/** For each line, from 0: whether it lies in an `#if` branch that is not compiled. None does if that can't be told. */
export function unusedLines(source: string, extensions: string[]): boolean[] {
  const lines = plainSource(source).split('\n');
  const steers = (line: string): boolean => /^\s*#\s*(if|ifn?def|elif|else|endif|define|undef)\b/.test(line);
  const marked = lines.map(
    (line, n) => `${steers(line) ? `${line.trim().replace(/^#\s*/, '#')}\n` : ''}gltape_line_${n}\n`,
  );
  try {
    const kept = preprocess(marked.join(''), { defines: predefinedMacros(source, extensions) });
    const used = new Set(Array.from(kept.matchAll(/gltape_line_(\d+)/g), ([, n]) => Number(n)));
    return lines.map((line, n) => !used.has(n) && !(steers(line) && (n === 0 || used.has(n - 1))));
  } catch {
    return lines.map(() => false);
  }
}
