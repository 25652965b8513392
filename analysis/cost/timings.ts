import { printable } from '../../core/text/printable.ts';

export interface Timings {
  /** `clock`: there are no timer queries, so each call was waited for. */
  method: 'queries' | 'clock';
  /** There are timer queries, but the GPU's clock was disturbed each time that they were tried. */
  wasDisjoint?: boolean;
  renderer: string;
  isSoftware: boolean;
  /** For each draw, clear and blit. */
  milliseconds: Map<number, number>;
}

export function methodText({ method, wasDisjoint, renderer }: Timings): string {
  const waited = `${wasDisjoint ? "The GPU's clock was disturbed" : 'No timer queries'}: each call was waited for`;
  return `${method === 'queries' ? 'Timer queries' : waited}, on ${printable(renderer)}`;
}

/** These GPUs keep a target in tile memory through a pass, and timing a call alone ends that pass. */
const DRAWS_IN_TILES = /metal|apple|adreno|mali|powervr/i;

export const timingCaveats = ({ renderer }: Timings): string[] =>
  DRAWS_IN_TILES.test(renderer)
    ? [
        'On this GPU, timing a call makes it store and reload its target. Each time includes that, so small draws look slower than they are.',
      ]
    : [];

export const SOFTWARE_WARNING = "The renderer is software, so these times are not a GPU's.";
