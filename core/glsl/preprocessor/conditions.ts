import { GlslError, LIMITS, quote, tooDeep } from '../language/glsl-error.ts';
import { applyBinary, PRECEDENCE, UNARY } from '../language/operators.ts';
import { type Token, wholeNumberOf } from './tokens.ts';

/** The values of the expressions of an `#if` or a `#line`, whose macros are expanded. */
export function evaluateDirective(tokens: Token[], line: number): number[] {
  let at = 0;

  /** A side of `&&` or `||` that is not needed may name what is not defined, and divide by zero. */
  function operand(isNeeded: boolean, depth: number): number {
    if (depth > LIMITS.nesting) throw tooDeep(line);
    const token = tokens[at++];
    if (!token) throw new GlslError(line, "the directive's expression ends too early");
    const unary = UNARY.get(token.text);
    if (unary) return unary(operand(isNeeded, depth + 1)) | 0;
    if (token.text === '(') {
      const value = binary(1, isNeeded, depth + 1);
      if (tokens[at++]?.text !== ')') throw new GlslError(line, "the directive's expression lacks a ')'");
      return value;
    }
    // Unlike C, GLSL ES does not take an unknown name for 0.
    const value = token.kind === 'word' && !isNeeded ? 0 : wholeNumberOf(token.text);
    if (value !== undefined) return value | 0;
    throw new GlslError(line, `${quote(token.text)} is no ${token.kind === 'word' ? 'macro' : 'whole number'}`);
  }

  function binary(lowest: number, isNeeded: boolean, depth: number): number {
    let left = operand(isNeeded, depth);
    for (;;) {
      const operator = tokens[at]?.text;
      const level = PRECEDENCE.get(operator) ?? 0;
      if (level < lowest) return left;
      at++;
      const isSettled = (operator === '&&' && left === 0) || (operator === '||' && left !== 0);
      const right = binary(level + 1, isNeeded && !isSettled, depth + 1);
      if (isNeeded && right === 0 && (operator === '/' || operator === '%'))
        throw new GlslError(line, 'the directive divides by zero');
      left = applyBinary(operator, left, right, true) | 0;
    }
  }

  const values: number[] = [];
  do values.push(binary(1, true, 0));
  while (at < tokens.length);
  return values;
}
