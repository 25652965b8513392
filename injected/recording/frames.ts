import type { FrameTime } from '../../core/format/frame-time.ts';
import { FrameTimer } from './frame-timer.ts';

/** Where a recording's frames end, counted in calls. */
export class Frames {
  readonly ends: number[] = [];
  /** One for each of `ends`. */
  readonly times: FrameTime[] = [];
  readonly timer = new FrameTimer();
  /** Counts every frame that has ended, even one that `ends` no longer has. */
  count = 0;
  /** Only `endFrame` ends a frame: the page has called it during this recording. */
  explicit = false;
  /** The frame under way has drawn to a canvas, or only to framebuffers. */
  painted: 'canvas' | 'offscreen' | null = null;

  /** Says whether a frame ended. A stretch of calls that draws nothing is part of the next frame. */
  end(calls: number): boolean {
    if (!this.painted) return false;
    this.ends.push(calls);
    this.times.push(this.timer.end());
    this.count++;
    this.painted = null;
    return true;
  }

  /** The page's word replaces what was inferred before it. */
  endExplicitly(calls: number): boolean {
    if (!this.explicit && this.ends.splice(0).length > 0) {
      this.times.length = 0;
      this.painted ??= 'canvas';
    }
    this.explicit = true;
    return this.end(calls);
  }

  /** The list, were the recording to stop now. Calls after the last frame that draws are part of it. */
  list(calls: number): number[] {
    return calls === 0 ? [] : [...(this.painted ? this.ends : this.ends.slice(0, -1)), calls];
  }

  listTimes(): FrameTime[] {
    return this.painted ? [...this.times, this.timer.soFar()] : [...this.times];
  }
}
