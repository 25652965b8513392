import type { BufferService } from '../analysis/buffers/buffer-report.ts';
import type { CheckService } from '../analysis/checks/findings.ts';
import type { TravelService } from '../analysis/diff/report.ts';
import type { InspectionService } from '../analysis/mesh/inspection.ts';
import type { ExperimentService } from './experiments/experiment-service.ts';

/** RGBA bytes as `readPixels` gives them, but with the top row first. */
export interface Picture {
  width: number;
  height: number;
  pixels: Uint8Array<ArrayBuffer>;
}

export interface Mismatch {
  kind: 'picture' | 'readback' | 'error' | 'unsupported';
  context: number;
  /** The call at, or just after which, the replay differs; -1 for the snapshot. */
  call: number;
  /** Counted for a context's last picture, which the capture holds in full. */
  differingPixels?: number;
  /** How many of those are off by more than rounding explains: over 2 of 255 in a channel. */
  farPixels?: number;
  message: string;
}

export interface Verification {
  /** `unverified`: the capture holds no picture, readback or error result to compare with. */
  verdict: 'exact' | 'differs' | 'unverified';
  /** The verdict as one sentence. */
  message: string;
  compared: { pictures: number; readbacks: number; errors: number };
  /** The first hundred. */
  mismatches: Mismatch[];
  /** What this machine could not do as the page's did. When the replay differs, these are among the mismatches too. */
  obstacles: Mismatch[];
  /** The GL error that each refused call raised, by name, in call order. */
  errors: { call: number; error: string }[];
  /** The renderer that replayed, as the browser names it. */
  renderer: string;
}

/** A capture on a real GL context. Failures reject with one sentence. */
export interface ReplayService
  extends CheckService,
    ExperimentService,
    InspectionService,
    BufferService,
    TravelService {
  /** Replaces whatever was open. */
  open(file: Uint8Array): Promise<void>;
  /** One context's canvas just after a call; -1 is the state that the capture starts from. */
  pictureAt(call: number, context: number): Promise<Picture | null>;
  /** The last picture that the page itself showed on that canvas. */
  pagePicture(context: number): Promise<Picture | null>;
  /** Replays everything once. `pictureAt` is answered while this runs. */
  verify(): Promise<Verification>;
  /** How many records `verify` has replayed, of how many. It is answered while that runs. */
  verified(): Promise<{ done: number; total: number }>;
  /** Works out what later seeks can leave out. It is worth its time where many will follow, and changes no answer. */
  prepareSeeking(): Promise<void>;
  close(): Promise<void>;
}
