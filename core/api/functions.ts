import { BUFFER_FUNCTIONS } from './table/buffers.ts';
import { CONTEXT_FUNCTIONS } from './table/context.ts';
import { DRAWING_FUNCTIONS } from './table/drawing.ts';
import { EVENTS } from './table/events.ts';
import { EXTENSION_FUNCTIONS } from './table/extensions.ts';
import type { Param } from './table/kinds.ts';
import { PROGRAM_FUNCTIONS } from './table/programs.ts';
import type { Category, Table } from './table/row.ts';
import { TEXTURE_FUNCTIONS } from './table/textures.ts';

const CORE_FUNCTIONS = {
  ...BUFFER_FUNCTIONS,
  ...TEXTURE_FUNCTIONS,
  ...DRAWING_FUNCTIONS,
  ...PROGRAM_FUNCTIONS,
  ...CONTEXT_FUNCTIONS,
};
export type EventName = keyof typeof EVENTS;

/** Every function of WebGL 1, WebGL 2 and the extensions, by name. */
export const API_TABLE: Table = { ...CORE_FUNCTIONS, ...EXTENSION_FUNCTIONS };

export type NamedParam = Param & { name: string };

/** One overload of a function, or one kind of event. */
export interface GlFunction {
  name: string;
  /** The WebGL 2 function that it mirrors, or else its own name. */
  coreName: string;
  /** `unknown`: named by a capture but not in the table, and so never called. */
  category: Category | 'event' | 'unknown';
  params: NamedParam[];
  result?: Param;
  extensions?: string[];
}

const overloadsOf = (table: Table): GlFunction[] =>
  Object.entries(table).flatMap(([name, { overloads, sameAs, ...row }]) =>
    overloads.map((params) => ({
      ...row,
      name,
      coreName: sameAs ?? name,
      params: Object.entries(params).map(([paramName, param]) => ({ ...param, name: paramName })),
    })),
  );

/** The position in this list is the function's number in the streams that this version writes. */
export const FUNCTIONS: GlFunction[] = [
  ...overloadsOf(EVENTS).map((event): GlFunction => ({ ...event, category: 'event' })),
  ...overloadsOf(API_TABLE),
];

/** A call's arguments, by the names of their parameters. */
export const argumentsByName = <Value = number>({ params }: GlFunction, args: unknown[]): Record<string, Value> =>
  Object.fromEntries(params.map(({ name }, n) => [name, args[n] as Value]));

/** Whether a call changes the pixels of the draw framebuffer. */
export const paints = (fn: GlFunction): boolean =>
  fn.category === 'draw' || fn.category === 'clear' || fn.name === 'blitFramebuffer';

/** Whether a call reads the pixels of the read framebuffer. */
export const readsFramebuffer = (fn: GlFunction): boolean => /^(readPixels|copyTex|blitFramebuffer)/.test(fn.name);
