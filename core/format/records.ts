import type { GlFunction } from '../api/functions.ts';
import type { ArrayType } from './layout.ts';

/** The part of an array that a call addressed. */
export interface Data {
  type: Exclude<ArrayType, 'null'>;
  /** The page gave a plain sequence of numbers, stored here as `type`. */
  fromSequence: boolean;
  /** How many elements of the page's array come before `bytes`. */
  start: number;
  readonly byteLength: number;
  readonly bytes: Uint8Array;
}

/** An upload from an image, video or canvas, as the texels that it left in the texture. */
export interface Image {
  /** The source's class, such as "HTMLImageElement". */
  source: string;
  width: number;
  height: number;
  depth: number;
  format: number;
  type: number;
  /** Tightly packed rows. Null when they could not be read, or when GL refused the upload with the error in `type`. */
  readonly bytes: Uint8Array | null;
}

export type Json = null | boolean | number | string | Json[] | { [key: string]: Json };

/** By wire: a number, a boolean, an object's id (0 is null), a string, `Data` or null, an `Image`, or JSON. */
export type Value = Json | Data | Image;

/** One call or event. */
export interface TapeRecord {
  fn: GlFunction;
  context: number;
  /** As many as the page passed. */
  args: Value[];
  result?: Value;
}

export interface Call extends TapeRecord {
  index: number;
  frame: number;
}
