import type { Mismatch } from '../playback/mismatch.ts';

export interface Verification {
  /** `unverified`: the capture holds no picture, readback or error result to compare with. */
  verdict: 'exact' | 'differs' | 'unverified';
  /** It is exact, or differs only as two correct drivers do. */
  close: boolean;
  /** The verdict as one sentence. */
  message: string;
  compared: { pictures: number; readbacks: number; errors: number };
  /** The first hundred. */
  mismatches: Mismatch[];
  /** What this machine could not do as the page's did. When the replay differs, these are among the mismatches too. */
  obstacles: Mismatch[];
  /** The GL error that each refused call raised, by name, in call order. Those that an obstacle caused are left out. */
  errors: { call: number; error: string }[];
  /** The renderer that replayed, as the browser names it. */
  renderer: string;
  /** The one that the page drew with, if the capture says. */
  pageRenderer?: string;
}
