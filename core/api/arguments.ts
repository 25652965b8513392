import type { GlFunction, ParamName } from './functions.ts';

export interface Called {
  fn: GlFunction;
  args: readonly unknown[];
}

/** -1 for a function with no such parameter. */
export function positionOfParam({ params }: GlFunction, name: ParamName): number {
  for (let n = 0; n < params.length; n++) if (params[n].name === name) return n;
  return -1;
}

/** Undefined for a parameter that the function lacks, or that the page left out. */
export const argument = <Value = number>({ fn, args }: Called, name: ParamName): Value =>
  args[positionOfParam(fn, name)] as Value;

export function argumentsOf<Value = number>({ fn, args }: Called): Record<ParamName, Value> {
  const named = {} as Record<ParamName, Value>;
  for (const [n, { name }] of fn.params.entries()) named[name] = args[n] as Value;
  return named;
}

/** The id of the first object among the arguments. It is 0 for null, and undefined where there is no such parameter. */
export const objectArgument = ({ fn, args }: Called): number | undefined =>
  args[fn.params.findIndex(({ kind }) => kind === 'object')] as number | undefined;

export function setArgument({ fn, args }: { fn: GlFunction; args: unknown[] }, name: ParamName, value: unknown): void {
  args[positionOfParam(fn, name)] = value;
}
