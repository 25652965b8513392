import { Task } from './task.ts';

/** Work whose result is kept for all who ask. It stops when the last of them has cancelled, and a later one starts it anew. */
export class SharedWork<Result> {
  readonly #closing: AbortSignal;
  #run: { task: Task; result: Promise<Result>; waiting: number; isOver: boolean } | undefined;

  constructor(closing: AbortSignal) {
    this.#closing = closing;
  }

  /** Undefined while it is neither under way nor done. */
  get result(): Promise<Result> | undefined {
    return this.#run?.result;
  }

  async join(asking: Task, work: (task: Task) => Promise<Result>): Promise<Result> {
    asking.signal.throwIfAborted();
    this.#run ??= this.#start(work);
    const run = this.#run;
    run.waiting++;
    try {
      return await asking.waitFor(run.task, run.result);
    } finally {
      if (--run.waiting === 0 && !run.isOver) {
        run.task.cancel();
        this.#run = undefined;
      }
    }
  }

  #start(work: (task: Task) => Promise<Result>) {
    const task = new Task().endsWith(this.#closing);
    const result = work(task).finally(() => {
      run.isOver = true;
    });
    const run = { task, result, waiting: 0, isOver: false };
    return run;
  }
}
