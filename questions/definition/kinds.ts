import { type Command, InvalidArgumentError, Option } from 'commander';

export interface JsonOption {
  json?: boolean;
}

/** A parser for an option. It takes a number as gltape prints it too, with commas between the thousands. */
export function wholeNumber(least: number, most = 2 ** 31 - 1): (text: string) => number {
  return (text) => {
    const value = /^(\d+|\d{1,3}(,\d{3})+)$/.test(text.trim()) ? Number(text.replaceAll(',', '')) : Number.NaN;
    if (value >= least && value <= most) return value;
    throw new InvalidArgumentError(`It has to be a whole number from ${least} to ${most}.`);
  };
}

/** A parser for a number that may have a fraction, and may be followed by its unit. */
export function amount(unit: string, [least, most]: readonly [number, number]): (text: string) => number {
  return (text) => {
    const [, digits = ''] = new RegExp(`^([\\d.,]+)\\s*(?:${unit})?$`, 'i').exec(text.trim()) ?? [];
    const value = Number(/^\d{1,3}(,\d{3})+$/.test(digits) ? digits.replaceAll(',', '') : digits);
    if (value >= least && value <= most) return value;
    throw new InvalidArgumentError(`It has to be a number from ${least} to ${most}.`);
  };
}

export const callOption = (): Option =>
  new Option('--call <index>', 'just after this call (default: the last that drew to a canvas)').argParser(
    wholeNumber(0),
  );

export const drawOption = (): Option =>
  new Option('--call <index>', 'this draw call (default: the last one to a canvas)').argParser(wholeNumber(0));

export const contextOption = (): Option =>
  new Option('--context <id>', "this context, as `info` lists it (default: the call's own)").argParser(wholeNumber(0));

/** Adds a command with the options that every command has, so that a script can pass them to any. */
export function addCommand(program: Command, name: string, description: string): Command {
  return program
    .command(name)
    .description(description)
    .option('--json', 'print the result as JSON')
    .option(
      '--browser <path>',
      'the Chromium or Chrome to use, where one is needed (default: GLTAPE_BROWSER, or found)',
    );
}

export const softwareOption = (): Option => new Option('--software', 'draw with SwiftShader even if there is a GPU');

/** A parser for one of some words, in any case. */
export function oneOf<Word extends string>(words: readonly Word[]): (text: string) => Word {
  return (text) => {
    const word = words.find((each) => each === text.trim().toLowerCase());
    if (word) return word;
    throw new InvalidArgumentError(`It has to be one of ${words.join(', ')}.`);
  };
}
