import * as v from 'valibot';

/** A sort of value that options take. */
export interface Kind<Value = unknown> {
  /** Checks what a script or an assistant gives. The tools' JSON Schema is made from it. */
  schema: v.GenericSchema<unknown, Value>;
  /** Ends the sentence "It must be …". */
  expects: string;
  /** Reads the value as it is typed, or throws one sentence. A switch has no value, and so lacks this. */
  parse?(text: string, earlier?: Value): Value;
  /** The value as it is typed, where that is not its JSON. */
  print?(value: Value): string;
  /** The value names a file: a capture that the shell opens, any other that is read, or one that is written. */
  file?: 'capture' | 'input' | 'output';
  /** The only names that may be written to. */
  ending?: { pattern: RegExp; refusal: string };
}

type Typed<Value> = Kind<Value> & { parse(text: string): Value };

const MOST_TYPED = 2 ** 31 - 1;
const GROUPED_DIGITS = /^\d{1,3}(,\d{3})+$/;

export const toggle: Kind<boolean> = { schema: v.boolean(), expects: 'one of true, false' };

export const anyText: Typed<string> = { schema: v.string(), expects: 'text', parse: (text) => text };

export const someText: Typed<string> = {
  schema: v.pipe(v.string(), v.trim(), v.minLength(1)),
  expects: 'text that is not empty',
  parse: (text) => text,
};

/** It may be typed as gltape prints it, with commas between the thousands. */
export function wholeNumber(least: number, most?: number): Typed<number> {
  return {
    schema: v.pipe(v.number(), v.integer(), v.minValue(least), v.maxValue(most ?? Number.MAX_SAFE_INTEGER)),
    expects: most === undefined ? `a whole number of at least ${least}` : `a whole number from ${least} to ${most}`,
    parse(typed) {
      const text = typed.trim();
      const value = /^-?\d+$/.test(text) || GROUPED_DIGITS.test(text) ? Number(text.replaceAll(',', '')) : Number.NaN;
      if (value >= least && value <= (most ?? MOST_TYPED)) return value;
      throw new Error(`It has to be a whole number from ${least} to ${most ?? MOST_TYPED}.`);
    },
  };
}

const numberIn = (digits: string): number => Number(GROUPED_DIGITS.test(digits) ? digits.replaceAll(',', '') : digits);

/** A number that may have a fraction. `unit` is a pattern for what may be typed after it. */
export function amount(unit: string, [least, most]: readonly [number, number]): Typed<number> {
  return {
    schema: v.pipe(v.number(), v.minValue(least), v.maxValue(most)),
    expects: `a number from ${least} to ${most}`,
    parse(text) {
      const [, digits = ''] = new RegExp(`^([\\d.,]+)\\s*(?:${unit})?$`, 'i').exec(text.trim()) ?? [];
      const value = digits === '' ? Number.NaN : numberIn(digits);
      if (value >= least && value <= most) return value;
      throw new Error(`It has to be a number from ${least} to ${most}.`);
    },
  };
}

const MS_IN = { ms: 1, s: 1000, min: 60_000 };
const TIME_UNITS = { ms: 'ms|msecs?|milliseconds?', s: 's|secs?|seconds?', min: 'm|mins?|minutes?' };

/** A time in `unit`, which may be typed with any unit: `2s`, `500 ms`, `1.5min`. */
export function duration(unit: keyof typeof MS_IN, range: readonly [number, number]): Typed<number> {
  const plain = amount('', range);
  return {
    ...plain,
    parse(text) {
      for (const [typed, pattern] of Object.entries(TIME_UNITS) as [typeof unit, string][]) {
        const digits = new RegExp(`^([\\d.,]+)\\s*(?:${pattern})$`, 'i').exec(text.trim())?.[1];
        if (digits) return plain.parse(((numberIn(digits) * MS_IN[typed]) / MS_IN[unit]).toFixed(6));
      }
      return plain.parse(text);
    },
  };
}

export const anyAmount: Kind<number> = {
  schema: v.pipe(v.number(), v.minValue(0)),
  expects: 'a number of at least 0',
};

/** It may be typed in any case. */
export function oneOf<const Word extends string>(words: readonly Word[]): Typed<Word> {
  const expects = `one of ${words.join(', ')}`;
  return {
    schema: v.picklist(words),
    expects,
    parse(text) {
      const word = words.find((each) => each === text.trim().toLowerCase());
      if (word) return word;
      throw new Error(`It has to be ${expects}.`);
    },
  };
}

/** Two numbers with a comma, a colon, an x or a space between them, and perhaps in brackets. */
export function pairIn(text: string): [number, number] | undefined {
  const numbers = text
    .trim()
    .replace(/^[([]\s*(.*?)\s*[)\]]$/, '$1')
    .split(/\s*[,:x×]\s*|\s+/)
    .map((part) => (part === '' ? Number.NaN : Number(part)));
  return numbers.length === 2 && numbers.every(Number.isFinite) ? [numbers[0], numbers[1]] : undefined;
}

export const pixelPlace: Typed<{ x: number; y: number }> = {
  schema: v.object({ x: wholeNumber(0).schema, y: wholeNumber(0).schema }),
  expects: 'two whole numbers such as { x: 10, y: 20 }',
  parse(text) {
    const pair = pairIn(text);
    if (pair?.every((part) => Number.isInteger(part) && part >= 0)) return { x: pair[0], y: pair[1] };
    throw new Error('It has to be two whole numbers such as 10,20.');
  },
};

export const outputFile: Kind<string> = { ...someText, expects: 'a path', file: 'output' };

/** For a tool, so that a slip of the client's can't replace a source file. */
export const outputEndingIn = (pattern: RegExp, refusal: string): Kind<string> => ({
  ...outputFile,
  ending: { pattern, refusal },
});
