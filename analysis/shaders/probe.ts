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

export interface Probe {
  width: number;
  height: number;
  /** Undefined when no fragment reached the line. */
  type?: { name: string; base: 'float' | 'int' | 'uint' | 'bool'; components: number };
  /** Four for each pixel of the draw's target, top row first. A bool is 0 or 1. */
  values: Exclude<Texels, Uint8Array>;
  /** For each pixel: 0 where the draw has no visible fragment, 1 where it has one that misses the line, else 2. */
  reached: Uint8Array;
}
