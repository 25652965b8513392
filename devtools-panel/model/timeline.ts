import { signal } from '@preact/signals';
import { type FrameFacts, findFrameFacts } from '../../analysis/frames/frame-facts.ts';
import { comparedFrames, framePaintsOf, oddFrames } from '../../analysis/frames/glitches.ts';
import { hasOddChecksum, isSlow } from '../../analysis/frames/remarks.ts';
import type { Paint } from '../../analysis/images/paint-targets.ts';
import type { Capture } from '../../core/format/capture.ts';
import type { Steps } from '../../core/steps/steps.ts';
import type { Replay } from './replay.ts';
import { WhileShown } from './while-shown.ts';
import { messageOf, startWork } from './work.ts';

/** A capture's frames, and which of them are slow or show an odd picture. It fills in while a view shows it. */
export class Timeline {
  readonly frames = signal<FrameFacts[] | undefined>(undefined);
  readonly slow = signal<ReadonlySet<number>>(new Set());
  readonly odd = signal<ReadonlySet<number>>(new Set());
  /** How many frames' pictures have been compared. */
  readonly compared = signal(0);
  readonly failure = signal<string | undefined>(undefined);
  /** By frame: the call that completes its picture. */
  paints: (Paint | undefined)[] = [];
  readonly #capture: Capture;
  readonly #context: number | undefined;
  readonly #asking: WhileShown;
  #isStarted = false;

  constructor(capture: Capture, replay: Replay, context?: number) {
    this.#capture = capture;
    this.#context = context;
    this.#asking = new WhileShown(replay);
  }

  /** Gives a function for when the view is gone. */
  watch(): () => void {
    if (!this.#isStarted) startWork(this.#list(), this.#fail);
    this.#isStarted = true;
    return this.#asking.watch();
  }

  readonly #fail = (message: string): void => {
    this.failure.value = message;
  };

  *#list(): Steps<void> {
    const frames = yield* findFrameFacts(this.#capture);
    const where = (test: (frame: number) => boolean): number[] => [...frames.keys()].filter(test);
    this.paints = framePaintsOf(this.#capture, this.#context);
    this.slow.value = new Set(where((frame) => isSlow(this.#capture, frames, frame)));
    this.odd.value = new Set(where((frame) => hasOddChecksum(frames, frame)));
    this.frames.value = frames;
    this.#compare().catch((error) => this.#fail(messageOf(error)));
  }

  async #compare(): Promise<void> {
    const byChecksum = this.odd.value;
    const compared = comparedFrames(this.paints, (...ask) => this.#asking.ask((service) => service.imageAt(...ask)));
    for await (const { frame, shares } of compared) {
      if (frame % 16 === 15 || frame === this.paints.length - 1)
        this.odd.value = new Set([...byChecksum, ...oddFrames(shares)]);
      this.compared.value = frame + 1;
    }
  }
}
