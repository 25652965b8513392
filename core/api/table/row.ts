import type { Param } from './kinds.ts';

/** How calls are grouped for the user. */
export type Category =
  | 'draw'
  | 'clear'
  | 'copy'
  | 'upload'
  | 'read'
  | 'object'
  | 'bind'
  | 'state'
  | 'uniform'
  | 'program'
  | 'sync'
  | 'getter';

/** Functions with one kind of effect, which `core/effects/` works out from parameters of the same names. */
export type Family =
  | 'inert'
  | 'create'
  | 'delete'
  | 'draw'
  | 'clear'
  | 'invalidate'
  | 'setting'
  | 'drawBufferSetting'
  | 'bindBuffer'
  | 'arraySwitch'
  | 'pointer'
  | 'constant'
  | 'defineImage'
  | 'writeImage'
  | 'textureStorage'
  | 'textureParameter'
  | 'samplerParameter'
  | 'renderbufferStorage'
  | 'attach'
  | 'linkInput'
  | 'uniform'
  | 'feedback'
  | 'query';

export type Params<Name extends string = string> = { [Each in Name]?: Param };

export interface Row<ParamName extends string = string> {
  category: Category;
  /** Absent for a function whose effect is like no other's. */
  family?: Family;
  /** In the order in which to try them: the first whose length and kinds fit is the one that GL takes. */
  overloads: Params<ParamName>[];
  result?: Param;
  /** The extensions whose objects have the function. Absent for a function of the context. */
  extensions?: string[];
  /** The WebGL 2 function that an extension's function mirrors. */
  sameAs?: string;
}

export type Table = Record<string, Row>;

type NamesOf<Overload> = Overload extends unknown ? keyof Overload & string : never;

const rowOf =
  (category: Category, family?: Family) =>
  <Overloads extends Params[]>(...overloads: Overloads): Row<NamesOf<Overloads[number]>> => ({
    category,
    family,
    overloads: overloads.length > 0 ? overloads : [{}],
  });

export const draw = rowOf('draw', 'draw');
export const clear = rowOf('clear', 'clear');
export const copy = rowOf('copy');
export const upload = rowOf('upload');
export const read = rowOf('read');
export const remove = rowOf('object', 'delete');
export const bind = rowOf('bind');
export const state = rowOf('state');
export const setting = rowOf('state', 'setting');
export const constant = rowOf('state', 'constant');
export const mark = rowOf('state', 'inert');
export const uniform = rowOf('uniform', 'uniform');
export const build = rowOf('program');
export const fence = rowOf('sync', 'inert');

export const inFamily = <Name extends string>(family: Family | undefined, row: Row<Name>): Row<Name> => ({
  ...row,
  family,
});
export const returning = <Name extends string>(result: Param, row: Row<Name>): Row<Name> => ({ ...row, result });
export const getter = <Name extends string = never>(result: Param, params: Params<Name> = {}): Row<Name> => ({
  category: 'getter',
  family: 'inert',
  overloads: [params],
  result,
});
export const create = <Name extends string = never>(result: Param, params: Params<Name> = {}): Row<Name> => ({
  category: 'object',
  family: 'create',
  overloads: [params],
  result,
});
