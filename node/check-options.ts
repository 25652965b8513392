// A script or an assistant can pass anything, and an option that is misspelt would silently give the default's answer.
import { inspect } from 'node:util';
import * as v from 'valibot';
import type { Kind } from '../questions/definition/kinds.ts';
import type { OptionFacts } from '../questions/definition/options.ts';

export type Checks = Record<string, Pick<OptionFacts, 'kind' | 'default' | 'required'>>;

export const shown = (value: unknown): string =>
  inspect(value, { depth: -1, maxStringLength: 60, breakLength: Number.POSITIVE_INFINITY });

export function checkValue(name: string, { schema, expects }: Kind, value: unknown): unknown {
  const result = v.safeParse(schema, value);
  if (!result.success) throw new TypeError(`${name} must be ${expects}, and ${shown(value)} is not.`);
  return result.output;
}

/** Gives the options with their defaults. `taker` names what they were passed to, such as `state()`. */
export function checkOptions<Given extends object>(
  taker: string,
  given: Given | undefined,
  checks: Checks,
): Partial<Given> {
  const names = Object.keys(checks);
  if (given !== undefined && (typeof given !== 'object' || given === null))
    throw new TypeError(`${taker} takes its options as an object, such as { ${names[0]}: … }.`);
  const stray = Object.keys(given ?? {}).find((name) => !names.includes(name));
  if (stray !== undefined) throw new TypeError(`${taker} has no option ${stray}: it has ${names.join(', ')}.`);
  const entries = Object.entries(checks).flatMap(([name, check]) => {
    const value = given?.[name as keyof Given];
    if (value !== undefined) return [[name, checkValue(name, check.kind, value)]];
    if (check.required) throw new TypeError(`${taker} needs ${name}, which is ${check.kind.expects}.`);
    return check.default === undefined ? [] : [[name, check.default]];
  });
  return Object.fromEntries(entries);
}
