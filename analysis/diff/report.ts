import type { Picture } from '../../replay/replay-service.ts';

export interface TrimAsk {
  call: number;
  /** How long to go on trying to drop calls that the picture might depend on. */
  seconds: number;
}

export const TRIM_SECONDS = 10;

export interface TrimFigures {
  calls: number;
  draws: number;
  objects: number;
  payloads: number;
}

export interface Trimmed {
  file: Uint8Array<ArrayBuffer>;
  /** The chosen call's index in the new capture. */
  call: number;
  /**
   * `minimal`: each draw, setting and upload that is left was tried without. `dependencies`: some were not tried.
   * `prefix`: the dependencies alone gave another picture, so only later calls and other contexts are gone.
   */
  extent: 'minimal' | 'dependencies' | 'prefix';
  before: TrimFigures;
  after: TrimFigures;
}

/** A call of each side. One that a side lacks is absent. */
export interface CallDifference {
  kind: 'changed' | 'removed' | 'added';
  a?: { call: number; text: string };
  b?: { call: number; text: string };
  /** The parameters whose values differ. */
  params: string[];
}

/** One value that differs between two aligned draws, at the first pair of draws where it does. */
export interface ValueDifference {
  name: string;
  a: string;
  b: string;
  calls: [a: number, b: number];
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
}

export interface TravelService {
  /** The smallest capture with the same picture at a call. It is proved by replay. */
  trim(ask: TrimAsk): Promise<Trimmed>;
  /** Side `a` is the open capture. */
  diff(ask: DiffAsk): Promise<Difference>;
}
