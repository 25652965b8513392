import type { Param } from './kinds.ts';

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

export type Params = Record<string, Param>;

export interface Row {
  category: Category;
  /** In the order in which to try them: the first whose length and kinds fit is the one that GL takes. */
  overloads: Params[];
  result?: Param;
  /** The extensions whose objects have the function. Absent for a function of the context. */
  extensions?: string[];
  /** The WebGL 2 function that an extension's function mirrors. */
  sameAs?: string;
}

export type Table = Record<string, Row>;

const rowOf =
  (category: Category) =>
  (...overloads: Params[]): Row => ({ category, overloads: overloads.length > 0 ? overloads : [{}] });

export const draw = rowOf('draw');
export const clear = rowOf('clear');
export const copy = rowOf('copy');
export const upload = rowOf('upload');
export const read = rowOf('read');
export const lifetime = rowOf('object');
export const bind = rowOf('bind');
export const state = rowOf('state');
export const uniform = rowOf('uniform');
export const build = rowOf('program');
export const fence = rowOf('sync');

export const returning = (result: Param, row: Row): Row => ({ ...row, result });
export const getter = (result: Param, params: Params = {}): Row => returning(result, rowOf('getter')(params));
export const create = (result: Param, params: Params = {}): Row => returning(result, lifetime(params));
