// What the preprocessor's conditions and the language's constant expressions have in common.

const LEVELS = ['||', '^^', '&&', '|', '^', '&', '== !=', '< > <= >=', '<< >>', '+ -', '* / %'];

/** How tightly each binary operator binds, from 1. */
export const PRECEDENCE = new Map(LEVELS.flatMap((level, n) => level.split(' ').map((operator) => [operator, n + 1])));

/** Truth is 1 or 0. Whole numbers still have to be wrapped to their type. */
export function applyBinary(operator: string, a: number, b: number, isWhole: boolean): number {
  switch (operator) {
    case '+':
      return a + b;
    case '-':
      return a - b;
    case '*':
      return isWhole ? Math.imul(a, b) : a * b;
    case '/':
      return isWhole ? Math.trunc(a / b) : a / b;
    case '%':
      return a % b;
    case '<<':
      return a << b;
    case '>>':
      return a < 0 ? a >> b : a >>> b;
    case '&':
    case '&&':
      return operator === '&' ? a & b : Number(a !== 0 && b !== 0);
    case '|':
    case '||':
      return operator === '|' ? a | b : Number(a !== 0 || b !== 0);
    case '^':
    case '^^':
      return a ^ b;
    default:
      return Number(
        (a < b && /<|!/.test(operator)) || (a > b && />|!/.test(operator)) || (a === b && /[<>=]=/.test(operator)),
      );
  }
}

export const UNARY = new Map<string, (value: number) => number>([
  ['+', (value) => value],
  ['-', (value) => -value],
  ['~', (value) => ~value],
  ['!', (value) => Number(value === 0)],
]);
