import { signal } from '@preact/signals';
import { type Costs, countCosts } from '../../analysis/cost/cost.ts';
import type { Timings } from '../../analysis/cost/timings.ts';
import type { Capture } from '../../core/format/capture.ts';
import type { Steps } from '../../core/steps/steps.ts';
import type { Replay } from './replay.ts';
import { messageOf, startWork } from './work.ts';

/** A capture's counts and times. They are worked out when first wanted, and then kept. */
export class Cost {
  readonly counts = signal<Costs | undefined>(undefined);
  readonly timings = signal<Timings | undefined>(undefined);
  readonly isTiming = signal(false);
  readonly failure = signal<string | undefined>(undefined);
  readonly grouping = signal<'draws' | 'passes' | 'memory'>('draws');
  readonly #capture: Capture;
  readonly #replay: Replay;
  #isStarted = false;

  constructor(capture: Capture, replay: Replay) {
    this.#capture = capture;
    this.#replay = replay;
  }

  start(): void {
    if (this.#isStarted) return;
    this.#isStarted = true;
    this.time();
    startWork(this.#count(), (message) => {
      this.failure.value = message;
    });
  }

  async time(): Promise<void> {
    this.isTiming.value = true;
    this.failure.value = undefined;
    try {
      this.timings.value = await this.#replay.ask((service) => service.timings());
    } catch (error) {
      this.failure.value = messageOf(error);
    }
    this.isTiming.value = false;
  }

  *#count(): Steps<void> {
    this.counts.value = yield* countCosts(this.#capture);
  }
}
