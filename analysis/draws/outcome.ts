export type Outcome = 'cleared' | 'written' | 'culled' | 'scissor' | 'discarded' | 'stencil' | 'depth' | 'masked';

export const OUTCOME_TEXTS: Record<Outcome, string> = {
  cleared: 'Cleared',
  written: 'Written',
  culled: 'Culled by its facing',
  scissor: 'Outside the scissor box',
  discarded: 'Discarded by the shader',
  stencil: 'Failed the stencil test',
  depth: 'Failed the depth test',
  masked: 'Stopped by a write mask',
};

export const isRejection = (outcome: Outcome): boolean => outcome !== 'cleared' && outcome !== 'written';

export interface PixelEvent {
  call: number;
  before: number[];
  after: number[];
  outcome: Outcome;
  /** The call that set the state that rejected it, when the capture has that call. */
  cause?: number;
  /** The draw's primitive that is seen there, and its instance. */
  primitive?: number;
  instance?: number;
}

export const hasChanged = ({ before, after }: PixelEvent): boolean =>
  before.some((value, n) => !Object.is(value, after[n]));
