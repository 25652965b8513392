import { signal } from '@preact/signals';
import { type Diagnosis, diagnose, diagnosedPaint } from '../../analysis/diagnosis/diagnose.ts';
import type { Focus } from '../../analysis/diagnosis/suspect.ts';
import { cached } from '../../core/collections/cached.ts';
import { RecentlyUsed } from '../../core/collections/recently-used.ts';
import type { Capture } from '../../core/format/capture.ts';
import type { ImageRef } from '../../core/state/image-ref.ts';
import type { Replay } from './replay.ts';
import { WhileShown } from './while-shown.ts';
import { messageOf } from './work.ts';

const MOST_KEPT = 8;

/** A diagnosis that fills in. It goes on only while a view shows it and no other question waits. */
export class GrowingDiagnosis {
  readonly sofar = signal<Diagnosis>({ suspects: [], draws: 0, isComplete: false });
  readonly failure = signal<string | undefined>(undefined);
  readonly #asking: WhileShown;

  constructor(capture: Capture, replay: Replay, focus: Focus) {
    this.#asking = new WhileShown(replay);
    this.#run(capture, focus).catch((error) => {
      this.failure.value = messageOf(error);
    });
  }

  /** Gives a function for when the view is gone. */
  watch(): () => void {
    return this.#asking.watch();
  }

  async #run(capture: Capture, focus: Focus): Promise<void> {
    for await (const sofar of diagnose(capture, focus, (question) => this.#asking.ask(question)))
      this.sofar.value = sofar;
  }
}

/** The suspects of the whole picture, and of what the user has asked about. */
export class Diagnoses {
  readonly focus = signal<Focus>({});
  /** The picture that is diagnosed. */
  readonly shown: { image: ImageRef; call: number } | undefined;
  readonly #capture: Capture;
  readonly #replay: Replay;
  readonly #made = new RecentlyUsed<string, GrowingDiagnosis>(MOST_KEPT);

  constructor(capture: Capture, replay: Replay) {
    this.#capture = capture;
    this.#replay = replay;
    const paint = diagnosedPaint(capture);
    this.shown = paint && { image: { context: paint.context, object: 0 }, call: paint.call };
  }

  of(focus: Focus): GrowingDiagnosis {
    return cached(this.#made, JSON.stringify(focus), () => new GrowingDiagnosis(this.#capture, this.#replay, focus));
  }

  /** Undefined for a pixel of another image or frame than the diagnosed one. */
  focusOnPixel({ image, x, y, call }: { image: ImageRef; x: number; y: number; call: number }): Focus | undefined {
    const { shown } = this;
    const isOfShown = shown && image.object === 0 && image.context === shown.image.context;
    const isLastFrame = isOfShown && this.#capture.frameOf(Math.max(0, call)) >= this.#capture.frameOf(shown.call);
    return isLastFrame ? { pixel: [x, y] } : undefined;
  }
}
