import type { Kind } from './kinds.ts';

/** The three ways to ask. */
export type Shell = 'command' | 'library' | 'tool';

export interface OptionFacts {
  kind: Kind;
  /** In lower case and without a full stop, as --help has it. */
  description: string;
  default?: unknown;
  required?: boolean;
  /** What --help calls the value. */
  placeholder?: string;
  /** In commander's notation, where that is not the name and the placeholder. */
  flags?: string;
  /** The option that the command refuses beside this one. */
  conflicts?: string;
}

/** Under a shell's name stands what differs there, or false if that shell lacks the option. */
export type Option = OptionFacts & { [Each in Shell]?: Partial<OptionFacts> | false };

export type Options = Record<string, Option>;

export const COMMAND_ONLY = { library: false, tool: false } as const;
export const TOOL_ONLY = { command: false, library: false } as const;

export type ValueOf<Of extends Option> = Of['kind'] extends Kind<infer Value> ? Value : never;

type AlwaysGiven<Of extends Options> = {
  [Name in keyof Of]: Of[Name] extends { required: true } | { default: unknown } ? Name : never;
}[keyof Of];

/** The options once a shell has checked them and filled in their defaults. */
export type Asked<Of extends Options> = { [Name in keyof Of]?: ValueOf<Of[Name]> } & {
  [Name in AlwaysGiven<Of>]: ValueOf<Of[Name]>;
};

/** The options as one shell has them. */
export function optionsIn(shell: Shell, options: Options): Record<string, OptionFacts> {
  return Object.fromEntries(
    Object.entries(options).flatMap(([name, option]) => {
      const own = option[shell];
      return own === false ? [] : [[name, { ...option, ...own }]];
    }),
  );
}
