import { computed, signal } from '@preact/signals';
import { type Asker, QUIET_MS } from '../../replay/service/remote-replay.ts';
import { type Progress, unlessAborted } from '../../replay/service/task.ts';

export class Cancelled extends Error {
  constructor() {
    super('You cancelled this.');
  }
}

/** `background` runs beside other questions, which are shown before it. `unseen` is nothing that the user waits for. */
export type Urgency = 'foreground' | 'background' | 'unseen';

interface SlowQuestion {
  urgency: Urgency;
  progress: Progress;
  startedAt: number;
  cancelling: AbortController;
}

const REFRESH_MS = 250;

/** The questions that have taken over a second. */
export class SlowQuestions {
  /** Oldest first, which is the order in which the replay takes them. */
  readonly #slow = signal<readonly SlowQuestion[]>([]);
  #isClosed = false;

  readonly shown = computed((): (Progress & { seconds: number }) | undefined => {
    const first = this.#first();
    return first && { ...first.progress, seconds: (performance.now() - first.startedAt) / 1000 };
  });

  #first(): SlowQuestion | undefined {
    const all = this.#slow.value;
    return all.find(({ urgency }) => urgency === 'foreground') ?? all[0];
  }

  async watch<Answer>(urgency: Urgency, ask: (asker: Asker) => Promise<Answer>): Promise<Answer> {
    const cancelling = new AbortController();
    const question: SlowQuestion = {
      urgency,
      progress: { doing: 'Replaying' },
      startedAt: performance.now(),
      cancelling,
    };
    const refresh = (): void => {
      if (this.#isClosed) return;
      const all = this.#slow.peek();
      this.#slow.value = all.includes(question) ? [...all] : [...all, question];
      timer = setTimeout(refresh, REFRESH_MS);
    };
    let timer = urgency === 'unseen' ? undefined : setTimeout(refresh, QUIET_MS);
    const report = (progress: Progress): void => {
      question.progress = progress;
    };
    try {
      return await unlessAborted(ask({ signal: cancelling.signal, report }), cancelling.signal);
    } finally {
      clearTimeout(timer);
      const all = this.#slow.peek();
      if (all.includes(question)) this.#slow.value = all.filter((each) => each !== question);
    }
  }

  /** Cancels what is shown, with the other questions that wait for the same work. */
  cancelShown(): void {
    // It may have gone on to another step since it was shown.
    const doing = this.#first()?.progress.doing;
    for (const { progress, cancelling } of this.#slow.value)
      if (progress.doing === doing) cancelling.abort(new Cancelled());
  }

  /** The questions under way will get no answer. */
  close(): void {
    this.#isClosed = true;
  }
}
