import type { Texels } from '../images/texels.ts';
import type { Edit } from '../values/edit.ts';

export interface ProbeAsk {
  call: number;
  /** From 1, in the fragment shader as it was linked. The value is taken after the statement on this line. */
  line: number;
  /** A variable, or any expression of a scalar or vector type. */
  expression: string;
  /** With an edit of the fragment shader, `line` counts in the edited source. */
  edits?: Edit[];
}

/** What a pixel has of the draw. */
export const REACHED = {
  /** No visible fragment. */
  nothing: 0,
  /** One that misses the line. */
  fragment: 1,
  line: 2,
  /** A visible fragment that has some of its samples but not its centre, so that no value can be taken. */
  edge: 3,
} as const;

export interface Probe {
  width: number;
  height: number;
  /** Undefined when no fragment reached the line. */
  type?: { name: string; base: 'float' | 'int' | 'uint' | 'bool'; components: number };
  /** Four for each pixel of the draw's target, top row first. A bool is 0 or 1. */
  values: Exclude<Texels, Uint8Array>;
  /** One of `REACHED` for each pixel. */
  reached: Uint8Array;
}
