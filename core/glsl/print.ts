import type { Directive, Preprocessed } from './preprocessor/preprocess.ts';
import { spell } from './preprocessor/tokens.ts';

export const directiveText = ({ name, tokens }: Directive): string => `#${name} ${spell(tokens)}`;

/**
 * The code that the compiler sees, with each token on the line that it came from. So a compiler's log for it has the
 * numbers that it would have for the source.
 */
export function print(
  { tokens, directives }: Pick<Preprocessed, 'tokens' | 'directives'>,
  textAt = (at: number): string => tokens[at].text,
): string {
  const lines = new Array<string>(Math.max(tokens.at(-1)?.line ?? 0, directives.at(-1)?.line ?? 0)).fill('');
  for (const directive of directives) lines[directive.line - 1] = directiveText(directive);
  for (const [at, { line }] of tokens.entries()) lines[line - 1] += lines[line - 1] ? ` ${textAt(at)}` : textAt(at);
  return `${lines.join('\n')}\n`;
}
