import { signal } from '@preact/signals';
import { messageOf } from './work.ts';

export interface Result<Question, Answer> {
  asked: Question;
  value?: Answer;
  failure?: string;
}

/** Has one question under way at a time, and lets only the newest wait, so that scrubbing builds up no queue. */
export class Latest<Question, Answer> {
  /** That of the newest question that has one. */
  readonly result = signal<Result<Question, Answer> | undefined>(undefined);
  readonly #answer: (question: Question) => Promise<Answer>;
  #wanted?: Question;
  #isAsking = false;

  constructor(answer: (question: Question) => Promise<Answer>) {
    this.#answer = answer;
  }

  async ask(question: Question): Promise<void> {
    this.#wanted = question;
    if (this.#isAsking) return;
    this.#isAsking = true;
    for (let asked = this.result.peek()?.asked; asked !== this.#wanted; ) {
      const now = this.#wanted;
      this.result.value = await this.#answer(now).then(
        (value) => ({ asked: now, value }),
        (error) => ({ asked: now, failure: messageOf(error) }),
      );
      asked = now;
    }
    this.#isAsking = false;
  }
}
