import { BUFFER_FUNCTIONS } from './table/buffers.ts';
import { CONTEXT_FUNCTIONS } from './table/context.ts';
import { DRAWING_FUNCTIONS } from './table/drawing.ts';
import { EVENTS } from './table/events.ts';
import { EXTENSION_FUNCTIONS } from './table/extensions.ts';
import type { Param } from './table/kinds.ts';
import { PROGRAM_FUNCTIONS } from './table/programs.ts';
import type { Category, Family, Row, Table } from './table/row.ts';
import { TEXTURE_FUNCTIONS } from './table/textures.ts';

const FUNCTION_ROWS = {
  ...BUFFER_FUNCTIONS,
  ...TEXTURE_FUNCTIONS,
  ...DRAWING_FUNCTIONS,
  ...PROGRAM_FUNCTIONS,
  ...CONTEXT_FUNCTIONS,
  ...EXTENSION_FUNCTIONS,
};
type Rows = typeof FUNCTION_ROWS & typeof EVENTS;
type ParamNamesOf<Each> = Each extends Row<infer Name> ? (string extends Name ? never : Name) : never;

export type EventName = keyof typeof EVENTS;
export type FunctionName = keyof Rows;
export type ParamName = ParamNamesOf<Rows[FunctionName]>;

/** Every function of WebGL 1, WebGL 2 and the extensions, by name. */
export const API_TABLE: Table = FUNCTION_ROWS;

export type NamedParam = Param & { name: ParamName };

/** One overload of a function, or one kind of event. */
export interface GlFunction {
  /** For the category `unknown`, whatever the capture says. */
  name: FunctionName;
  /** The WebGL 2 function that it mirrors, or else its own name. Empty for what the table lacks. */
  coreName: FunctionName | '';
  /** `unknown`: named by a capture but not in the table, and so never called. */
  category: Category | 'event' | 'unknown';
  family?: Family;
  params: NamedParam[];
  result?: Param;
  extensions?: string[];
}

const overloadsOf = (table: Table): GlFunction[] =>
  Object.entries(table).flatMap(([name, { overloads, sameAs, ...row }]) =>
    overloads.map((params) => ({
      ...row,
      name: name as FunctionName,
      coreName: (sameAs ?? name) as FunctionName,
      params: Object.entries(params).map(([paramName, param]) => ({ ...param, name: paramName }) as NamedParam),
    })),
  );

/** The position in this list is the function's number in the streams that this version writes. */
export const FUNCTIONS: GlFunction[] = [
  ...overloadsOf(EVENTS).map((event): GlFunction => ({ ...event, category: 'event' })),
  ...overloadsOf(API_TABLE),
];

export const hasParam = ({ params }: GlFunction, name: ParamName): boolean =>
  params.some((param) => param.name === name);

/** Whether a call changes the pixels of the draw framebuffer. */
export const paints = (fn: GlFunction): boolean =>
  fn.category === 'draw' || fn.category === 'clear' || fn.coreName === 'blitFramebuffer';

/** Whether a call gives an image of a texture all or some of its texels. */
export const writesImage = ({ family }: GlFunction): boolean => family === 'defineImage' || family === 'writeImage';

/** Whether it does so from uncompressed data or a picture. */
export const uploadsPixels = (fn: GlFunction): boolean => writesImage(fn) && hasParam(fn, 'type');

/** Whether a call reads the pixels of the read framebuffer. */
export const readsFramebuffer = (fn: GlFunction): boolean =>
  fn.coreName === 'readPixels' || fn.coreName === 'blitFramebuffer' || (fn.category === 'copy' && writesImage(fn));

export const drawsIndices = (fn: GlFunction): boolean => fn.category === 'draw' && hasParam(fn, 'type');

export type PaintKind = 'arrays' | 'elements' | 'clear' | 'blit';

/** For a function that `paints`. */
export function paintKindOf(fn: GlFunction): PaintKind {
  if (fn.category === 'draw') return drawsIndices(fn) ? 'elements' : 'arrays';
  return fn.category === 'clear' ? 'clear' : 'blit';
}

/** Whether a call is about one attribute location, which its `index` gives. */
export const setsAttribute = ({ family, coreName }: GlFunction): boolean =>
  family === 'pointer' || family === 'arraySwitch' || family === 'constant' || coreName === 'vertexAttribDivisor';

/** Whether a record only asks, waits or marks a place, so that nothing later depends on it. */
export const leavesNoTrace = (fn: GlFunction): boolean =>
  fn.category === 'read' ? !hasParam(fn, 'pboOffset') : fn.family === 'inert' && fn.category !== 'program';
