import type { FunctionName, ParamName } from '../api/functions.ts';
import { FUNCTIONS, type GlFunction } from '../api/functions.ts';
import { EVENTS } from '../api/table/events.ts';
import {
  answer,
  bool,
  bytes,
  float,
  image,
  int,
  intptr,
  buffer as object,
  type Param,
  string,
  uint,
  type Wire,
} from '../api/table/kinds.ts';
import type { Manifest } from './manifest.ts';

const PLAIN_PARAMS: Record<Wire, Param> = {
  i32: int,
  u32: uint,
  f32: float,
  f64: intptr,
  bool,
  object,
  string,
  data: bytes,
  image,
  json: answer,
};

const keyOf = (name: string, params: Wire[], result?: Wire): string => JSON.stringify([name, params, result]);

/**
 * Matches a file's own list of functions to the API table, by name and wire layout. One that the table lacks
 * can still be listed, or skipped if it is an event. Overloads with the same layout are told apart by their order.
 */
export function matchFunctions(listed: Manifest['functions']): GlFunction[] {
  const known = new Map<string, GlFunction[]>();
  for (const fn of FUNCTIONS) {
    const key = keyOf(
      fn.name,
      fn.params.map(({ wire }) => wire),
      fn.result?.wire,
    );
    known.set(key, [...(known.get(key) ?? []), fn]);
  }
  return listed.map(
    ({ name, params, result }) =>
      known.get(keyOf(name, params, result))?.shift() ?? {
        // With other parameters, an event of a known name must not be taken for that one.
        name: (name in EVENTS ? `${name}?` : name) as FunctionName,
        coreName: '',
        ...(name.startsWith('@') ? { category: 'event', family: 'inert' } : { category: 'unknown' }),
        params: params.map((wire, position) => ({ ...PLAIN_PARAMS[wire], name: `arg${position}` as ParamName })),
        result: result && PLAIN_PARAMS[result],
      },
  );
}
