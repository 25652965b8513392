import type { Question, Replay } from './replay.ts';

/** Asks the questions of one long piece of work, each once a view shows that work and no other question waits. */
export class WhileShown {
  readonly #replay: Replay;
  #views = 0;
  #resume = (): void => {};

  constructor(replay: Replay) {
    this.#replay = replay;
  }

  /** Gives a function for when the view is gone. */
  watch(): () => void {
    this.#views++;
    this.#resume();
    return () => void this.#views--;
  }

  async ask<T>(question: Question<T>): Promise<T> {
    do {
      if (this.#views === 0)
        await new Promise<void>((resume) => {
          this.#resume = resume;
        });
      await this.#replay.idle();
    } while (this.#views === 0);
    return this.#replay.askInBackground(question);
  }
}
