import type { Picture } from '../../core/format/picture.ts';
import type { Subject } from '../subjects/subject.ts';

/** A call of each side. One that a side lacks is absent. */
export interface CallDifference {
  kind: 'changed' | 'removed' | 'added';
  a?: { call: number; text: string; subject?: Subject };
  b?: { call: number; text: string; subject?: Subject };
  /** The parameters whose values differ. */
  params: string[];
}

/** One value that differs between two aligned draws, at the first pair of draws where it does. */
export interface ValueDifference {
  name: string;
  a: string;
  b: string;
  calls: [a: number, b: number];
  /** What side b's draw is of, or else side a's. */
  subject?: Subject;
  /** How many pairs of draws differ in it. */
  draws: number;
}

export interface PictureDifference {
  /** Such as "context 0". */
  name: string;
  differingPixels: number;
  /** The largest difference in one channel. Absent when the sizes differ, or a side has no such picture. */
  largest?: number;
  /** From the top left. */
  box?: { x: number; y: number; width: number; height: number };
  a: Picture | null;
  b: Picture | null;
}

export interface Difference {
  same: boolean;
  /** What two correct drivers may differ in was left out. */
  tolerant?: true;
  /** What each page drew with, when they are known and differ. */
  renderers?: [a: string, b: string];
  /** What this machine lacks to replay side b, where that is another capture. */
  caveats?: string[];
  /** `calls` holds the first thousand. */
  differingCalls: number;
  calls: CallDifference[];
  state: ValueDifference[];
  uniforms: ValueDifference[];
  buffers: ValueDifference[];
  textures: ValueDifference[];
  pictures: PictureDifference[];
}

export interface DiffAsk {
  /** Left out, both sides are the open capture. */
  other?: Uint8Array;
  /** Compares these two draws alone. */
  draws?: [a: number, b: number];
  /** Leaves out what two correct drivers may differ in. */
  tolerant?: boolean;
}
