import { printable } from '../../core/text/printable.ts';

export interface Timings {
  /** `clock`: there are no timer queries, so each call was waited for. */
  method: 'queries' | 'clock';
  renderer: string;
  isSoftware: boolean;
  /** For each draw, clear and blit. */
  milliseconds: Map<number, number>;
}

export const methodText = ({ method, renderer }: Timings): string =>
  `${method === 'queries' ? 'Timer queries' : 'No timer queries: each call was waited for'}, on ${printable(renderer)}`;

export const SOFTWARE_WARNING = "The renderer is software, so these times are not a GPU's.";
