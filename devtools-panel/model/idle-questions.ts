import { type ReadonlySignal, type Signal, signal } from '@preact/signals';
import { cached } from '../../core/collections/cached.ts';
import { RecentlyUsed } from '../../core/collections/recently-used.ts';
import type { Question, Replay } from './replay.ts';
import { messageOf } from './work.ts';

export type IdleAnswer<Answer> = { value?: Answer; failure?: string } | undefined;

const ANSWERS_KEPT = 1000;

/** Questions that can wait, such as thumbnails. They are asked one by one, in call order, while no other waits. */
export class IdleQuestions {
  readonly #replay: Replay;
  readonly #answers = new RecentlyUsed<string, Signal<IdleAnswer<unknown>>>(ANSWERS_KEPT);
  readonly #wanted = new Set<{ call: number; question: Question<unknown>; answer: Signal<IdleAnswer<unknown>> }>();
  #isAsking = false;

  constructor(replay: Replay) {
    this.#replay = replay;
  }

  /** `key` tells one question from another. The answer is undefined until it has been wanted, and has come. */
  answerTo(key: string): ReadonlySignal<IdleAnswer<unknown>> {
    return this.#signalFor(key);
  }

  /** Gives a function that withdraws the question. */
  want(key: string, call: number, question: Question<unknown>): () => void {
    const wish = { call, question, answer: this.#signalFor(key) };
    this.#wanted.add(wish);
    void this.#work();
    return () => void this.#wanted.delete(wish);
  }

  #signalFor(key: string): Signal<IdleAnswer<unknown>> {
    return cached(this.#answers, key, () => signal(undefined));
  }

  async #work(): Promise<void> {
    if (this.#isAsking) return;
    this.#isAsking = true;
    for (;;) {
      await this.#replay.idle();
      const [next] = [...this.#wanted].filter(({ answer }) => !answer.peek()).sort((a, b) => a.call - b.call);
      if (!next) break;
      next.answer.value = await this.#replay.ask(next.question).then(
        (value) => ({ value }),
        (error) => ({ failure: messageOf(error) }),
      );
    }
    this.#isAsking = false;
  }
}
