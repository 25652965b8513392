import type { FlightSettings } from '../../control/flight.ts';
import type { CaptureProgress, PendingCapture } from '../../control/recorder-control.ts';
import { type CaptureParts, packCapture } from '../../core/format/pack.ts';
import { activity, isMidFrame } from '../presentation/activity.ts';
import { afterDelay, afterTask, inNewTask } from '../presentation/scheduling.ts';
import type { LiveContext } from '../tracking/live-context.ts';
import { reportAllLinks } from '../tracking/pending-links.ts';
import { active, guarded } from './active.ts';
import type { Backup } from './backup.ts';
import { Flight } from './flight.ts';
import { Recording } from './recording.ts';
import { checkMegabytes } from './room.ts';

export interface SessionOptions {
  /** Infinity records until `finish`. */
  frames: number;
  stacks: boolean;
  usedOnly?: boolean;
  megabytes?: number;
  includes(context: LiveContext): boolean;
  onProgress?(progress: CaptureProgress): void;
  backup?: Backup;
  /** Keeps only the last seconds, and finishes by itself when a condition holds. */
  flight?: FlightSettings;
}

/** How long a page gets to show what kind of page it is, in milliseconds. */
const PATIENCE = 1000;
/** Packing gives way to the page after this many bytes. */
const BYTES_BETWEEN_PAUSES = 4 << 20;
const LINK_POLL_MS = 10;

/** One request for a capture: it decides when frames end and when there are enough, and packs the file. */
export class CaptureRequest implements PendingCapture {
  static current: CaptureRequest | null = null;

  readonly file: Promise<Uint8Array<ArrayBuffer>>;
  reason: string | undefined;
  readonly #options: SessionOptions;
  readonly #megabytes: number;
  #resolve!: (file: Uint8Array<ArrayBuffer>) => void;
  #reject!: (error: unknown) => void;
  #recording: Recording;
  /** The request came in the middle of a frame, so the next frame end may close only the rest of it. */
  #midFrame: boolean;
  /** A recording that is not what was asked for, to be given if the page draws no more. */
  #fallback: CaptureParts | undefined;
  #cancelled = false;

  constructor(options: SessionOptions) {
    if (CaptureRequest.current)
      throw new Error('gltape is already recording in this page; wait for that capture, or stop it.');
    this.#megabytes = checkMegabytes(options.megabytes);
    CaptureRequest.current = this;
    this.#options = options;
    this.file = new Promise((resolve, reject) => {
      this.#resolve = resolve;
      this.#reject = reject;
    });
    this.#recording = this.#arm();
    const counted = Number.isFinite(options.frames);
    this.#midFrame = counted && isMidFrame();
    this.#report({ phase: 'waiting' });
    const flight = options.flight && new Flight(this.#recording, options.flight, (reason) => this.finish(reason));
    this.#recording.flight = flight;
    if (!counted) guarded(undefined, () => (flight ? flight.start() : this.#recording.begin()));
    afterTask(() => {
      if (!activity.endsOwnFrames && !this.#recording.frames.painted) this.#midFrame = false;
    });
  }

  /** The page's own `endFrame`. */
  endFrame(): void {
    const { frames, calls } = this.#recording;
    // The next frame's first call is to be timed.
    this.#recording.ready = null;
    if (frames.endExplicitly(calls)) this.#frameEnded();
    this.#midFrame = false;
  }

  finish(reason?: string): void {
    if (CaptureRequest.current !== this) return;
    CaptureRequest.current = null;
    this.reason = reason;
    const recording = this.#recording;
    try {
      this.#backUp();
      const parts = recording.finish();
      if (recording.flight) this.#pack(recording.flight.save(reason ?? 'the recording ended'));
      else if (this.#fallback && recording.frames.ends.length === 0) this.#pack(this.#fallback);
      else if (recording.begun) this.#pack(parts);
      else throw new Error('The page made no WebGL call while gltape was waiting, so there is nothing to save.');
    } catch (error) {
      this.#reject(error);
    }
  }

  flush(): void {
    this.#backUp(true);
  }

  cancel(): void {
    this.#cancelled = true;
    if (CaptureRequest.current === this) {
      CaptureRequest.current = null;
      this.#recording.finish();
    }
    this.#reject(new DOMException('The capture was cancelled.', 'AbortError'));
  }

  #arm(): Recording {
    const { stacks, usedOnly = false, includes } = this.#options;
    active.meter?.stopNaming();
    active.recording = new Recording({
      stacks,
      usedOnly,
      megabytes: this.#megabytes,
      includes,
      onSettled: () => this.#backUp(),
      onTaskEnd: () => this.#taskEnded(),
      onLoss: (context) => this.#contextLost(context),
      onFailure: () => this.finish(),
    });
    return active.recording;
  }

  /** Runs `act` after a wait, unless the recording or its count of frames has changed by then. */
  #unlessFrameEnds(act: () => void): void {
    const recording = this.#recording;
    const { count } = recording.frames;
    afterDelay(() => {
      if (active.recording === recording && recording.frames.count === count) guarded(undefined, act);
    }, PATIENCE);
  }

  #taskEnded(): void {
    const { frames, watches, calls, flight } = this.#recording;
    if (calls > 0 && (frames.painted !== 'canvas' || frames.explicit)) flight?.trim(false);
    if (calls > 0) this.#reportRecording();
    if (!frames.painted || frames.explicit) return;
    const infer = (): void => {
      if (frames.end(this.#recording.calls)) this.#frameEnded();
    };
    if (activity.endsOwnFrames && Number.isFinite(this.#options.frames)) {
      // The page has called `endFrame` before. If it has given that up, this recording is of no use for counting.
      this.#unlessFrameEnds(() => {
        activity.endsOwnFrames = false;
        this.#startOver();
      });
    } else if (frames.painted === 'canvas' || watches.every(({ context }) => context.paintsOnlyOffscreen)) infer();
    else {
      // Drawing to framebuffers alone is mostly preparation for the next frame on the canvas.
      this.#unlessFrameEnds(() => {
        for (const { context } of watches) context.paintsOnlyOffscreen = !context.hasPaintedCanvas;
        infer();
      });
    }
  }

  /** The frames that are still wanted may never come. */
  #contextLost(context: LiveContext): void {
    const { frames, flight } = this.#recording;
    flight?.contextLost(context);
    if (Number.isFinite(this.#options.frames) && (frames.painted || frames.ends.length > 0))
      this.#unlessFrameEnds(() => this.finish());
  }

  #frameEnded(): void {
    const { frames, flight } = this.#recording;
    flight?.frameEnded();
    if (this.#midFrame) this.#startOver();
    else if (frames.ends.length >= this.#options.frames) this.finish();
    else this.#reportRecording();
  }

  #startOver(): void {
    this.#midFrame = false;
    this.#fallback = this.#recording.finish();
    this.#recording = this.#arm();
    this.#unlessFrameEnds(() => {
      if (!this.#recording.frames.painted) this.finish();
    });
  }

  #backUp(isUrgent = false): void {
    const { backup } = this.#options;
    if (!backup) return;
    guarded(undefined, () => {
      this.#recording.takePictures();
      backup.update(this.#recording, isUrgent);
    });
  }

  #reportRecording(): void {
    const { frames, calls, flight } = this.#recording;
    if (CaptureRequest.current === this)
      this.#options.onProgress?.(flight?.progress ?? { phase: 'recording', frames: frames.ends.length, calls });
  }

  #report(progress: CaptureProgress): void {
    this.#options.onProgress?.(progress);
  }

  async #pack(parts: CaptureParts): Promise<void> {
    let pauseAt = BYTES_BETWEEN_PAUSES;
    try {
      await new Promise<void>(afterTask);
      this.#report({ phase: 'packing', done: 0, total: 1 });
      await reportAllLinks(() => new Promise((resolve) => afterDelay(resolve, LINK_POLL_MS)));
      const file = await packCapture(parts, async (progress) => {
        if (this.#cancelled) throw new Error('Cancelled');
        if (progress.done < pauseAt) return;
        pauseAt = progress.done + BYTES_BETWEEN_PAUSES;
        this.#report({ phase: 'packing', ...progress });
        await new Promise<void>(inNewTask);
      });
      this.#resolve(file);
    } catch (error) {
      this.#reject(error);
    }
  }
}
