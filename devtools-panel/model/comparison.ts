import { signal } from '@preact/signals';
import type { Difference } from '../../analysis/diff/report.ts';
import type { Replay } from './replay.ts';
import { UserTask } from './user-task.ts';

export interface Compared {
  difference: Difference;
  /** What each side is, for the reader. */
  titles: [a: string, b: string];
  /** Side B is in the open capture too, so its calls can be selected. */
  isOwn: boolean;
}

/** The open capture against another, or one of its draws against another. */
export class Comparison extends UserTask<Compared> {
  /** The draw that others are compared with. */
  readonly marked = signal<number | undefined>(undefined);
  /** Leaves out what two correct drivers may differ in. */
  readonly isTolerant = signal(false);
  readonly #replay: Replay;
  #last: (() => Promise<Compared>) | undefined;

  constructor(replay: Replay) {
    super();
    this.#replay = replay;
  }

  toggleTolerance(): void {
    this.isTolerant.value = !this.isTolerant.value;
    if (this.#last) this.run(this.#last);
  }

  override run(work: () => Promise<Compared>): Promise<void> {
    this.#last = work;
    return super.run(work);
  }

  withFile(ownName: string, file: File): Promise<void> {
    return this.run(async () => {
      const other = new Uint8Array(await file.arrayBuffer());
      const difference = await this.#replay.ask((service) => service.diff({ other, tolerant: this.isTolerant.value }));
      return { difference, titles: [ownName, file.name], isOwn: false };
    });
  }

  ofDraws(a: number, b: number): Promise<void> {
    return this.run(async () => ({
      difference: await this.#replay.ask((service) => service.diff({ draws: [a, b], tolerant: this.isTolerant.value })),
      titles: [`call ${a}`, `call ${b}`],
      isOwn: true,
    }));
  }
}
