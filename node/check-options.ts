// A script without types can pass anything, and an option that is misspelt would silently give the default's answer.
import { inspect } from 'node:util';
import { FACES } from '../analysis/images/draw-images.ts';

type Kind = [test: (value: unknown) => boolean, what: string];

const wholeFrom = (least: number): Kind => [
  (value) => Number.isSafeInteger(value) && (value as number) >= least,
  `a whole number of at least ${least}`,
];
const oneOf = (words: readonly unknown[]): Kind => [(value) => words.includes(value), `one of ${words.join(', ')}`];
const isText = (value: unknown): boolean => typeof value === 'string';
const WHOLE = wholeFrom(0);
const AMOUNT: Kind = [(value) => typeof value === 'number' && value >= 0, 'a number of at least 0'];
const FLAG = oneOf([true, false]);

const KINDS = {
  // A finding or a mismatch in the snapshot is at call -1.
  call: wholeFrom(-1),
  withCall: WHOLE,
  context: WHOLE,
  instance: WHOLE,
  subDraw: WHOLE,
  x: WHOLE,
  y: WHOLE,
  level: WHOLE,
  layer: WHOLE,
  attachment: WHOLE,
  face: oneOf(FACES),
  aspect: oneOf(['color', 'depth', 'stencil']),
  image: [(value) => isText(value) || Number.isInteger(value), 'an id or a label'],
  ignore: [(value) => Array.isArray(value) && value.every(isText), 'a list of rules'],
  seconds: AMOUNT,
  errors: FLAG,
  software: FLAG,
  browser: [(value) => isText(value) || 'newPage' in Object(value), "a program's path, or a Playwright browser"],
  frames: wholeFrom(1),
  stacks: FLAG,
  timeout: wholeFrom(1),
  url: [isText, 'an address'],
  during: [(value) => typeof value === 'function', 'a function'],
  draws: AMOUNT,
  triangles: AMOUNT,
  stateChanges: AMOUNT,
  uploadedBytes: AMOUNT,
} satisfies Record<string, Kind>;

export const shown = (value: unknown): string =>
  inspect(value, { depth: -1, maxStringLength: 60, breakLength: Number.POSITIVE_INFINITY });

export function checkValue(name: keyof typeof KINDS, value: unknown): void {
  const [test, what] = KINDS[name];
  if (!test(value)) throw new TypeError(`${name} must be ${what}, and ${shown(value)} is not.`);
}

export function checkOptions<Options extends object>(
  method: string,
  options: Options | undefined,
  names: readonly (keyof Options & keyof typeof KINDS)[],
): Partial<Options> {
  if (options === undefined) return {};
  if (typeof options !== 'object' || options === null)
    throw new TypeError(`${method}() takes its options as an object, such as { ${names[0]}: … }.`);
  for (const [given, value] of Object.entries(options)) {
    const name = names.find((each) => each === given);
    if (!name) throw new TypeError(`${method}() has no option ${given}: it has ${names.join(', ')}.`);
    if (value !== undefined) checkValue(name, value);
  }
  return options;
}
