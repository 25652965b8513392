import { signal } from '@preact/signals';
import { messageOf } from './work.ts';

export type TaskState<T> = { isBusy?: true; failure?: string; result?: T };

/** Slow work that the user starts. Its outcome outlasts the view that started it, and a later start replaces it. */
export class UserTask<T> {
  readonly outcome = signal<TaskState<T>>({});

  async run(work: () => Promise<T>): Promise<void> {
    const busy: TaskState<T> = { isBusy: true };
    this.outcome.value = busy;
    const outcome = await work().then(
      (result) => ({ result }),
      (error) => ({ failure: messageOf(error) }),
    );
    if (this.outcome.value === busy) this.outcome.value = outcome;
  }
}
