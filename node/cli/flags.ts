import { Argument, type Command, Option as Flag, InvalidArgumentError } from 'commander';
import { type Kind, pixelPlace } from '../../questions/definition/kinds.ts';
import type { OptionFacts, Options } from '../../questions/definition/options.ts';
import { optionsIn } from '../../questions/definition/options.ts';
import type { AnyAsked } from '../../questions/definition/question.ts';
import type { BrowserOptions } from '../browser/launch.ts';
import { CommandError } from '../command-error.ts';
import { localPath } from '../local-path.ts';

export interface SharedFlags extends BrowserOptions {
  json?: boolean;
}

/** Adds a command with the flags that every command has, so that a script can pass them to any. */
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

export const softwareFlag = (): Flag => new Flag('--software', 'draw with SwiftShader even if there is a GPU');

/** Commander names the flag before this kind of error. */
export const parserOf =
  <Value>(kind: Kind<Value>) =>
  (text: string, earlier?: Value): Value => {
    try {
      return kind.parse?.(kind.file ? localPath(text) : text, earlier) as Value;
    } catch (error) {
      throw new InvalidArgumentError((error as Error).message);
    }
  };

export function flagFor(name: string, option: OptionFacts): Flag {
  const { kind, description, placeholder = name, conflicts } = option;
  const long = `--${name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
  const flag = new Flag(option.flags ?? (kind.parse ? `${long} <${placeholder}>` : long), description);
  if (kind.parse) flag.argParser(parserOf(kind));
  if (conflicts) flag.conflicts(conflicts);
  if (option.default !== undefined && !flag.negate) flag.default(option.default, kind.print?.(option.default));
  return flag.makeOptionMandatory(option.required === true);
}

/** A pixel may be typed as two arguments or as one, and as gltape prints it: `10 20`, `10,20`, `10, 20`. */
function placeIn([x, y]: (string | undefined)[]): { x: number; y: number } {
  const typed = y === undefined ? `${x}` : `${x} ${y}`;
  try {
    return pixelPlace.parse(y === undefined ? typed : typed.replace(/(?<=\d),(?=\d{3}\b)/g, ''));
  } catch {
    throw new CommandError(
      `The pixel '${typed}' is invalid. Its x and y have to be whole numbers from 0, as in 10 20 or 10,20.`,
    );
  }
}

/** Gives a function that reads the options by their own names, once the command line has been parsed. */
export function addOptions(command: Command, options: Options, positional: readonly string[] = []): () => AnyAsked {
  const takesPlace = positional.slice(-2).join() === 'x,y';
  const readers = Object.entries(optionsIn('command', options)).map(([name, option]): [string, () => unknown] => {
    if (takesPlace && (name === 'x' || name === 'y')) {
      command.argument(name === 'x' ? '<x>' : '[y]', option.description);
      return [name, () => placeIn(command.processedArgs.slice(-2))[name]];
    }
    if (positional.includes(name)) {
      const argument = new Argument(option.required ? `<${name}>` : `[${name}]`, option.description);
      const place = command.registeredArguments.length;
      command.addArgument(argument.argParser(parserOf(option.kind)));
      return [name, () => command.processedArgs[place]];
    }
    const flag = flagFor(name, option);
    command.addOption(flag);
    return [name, () => command.getOptionValue(flag.attributeName())];
  });
  return () => Object.fromEntries(readers.map(([name, read]) => [name, read()]));
}
