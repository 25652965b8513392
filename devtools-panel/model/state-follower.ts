import { signal } from '@preact/signals';
import { stateTree } from '../../analysis/state/state-tree.ts';
import type { Row } from '../../analysis/values/tree.ts';
import { type Capture, SNAPSHOT } from '../../core/format/capture.ts';
import type { ContextState } from '../../core/state/model/context-state.ts';
import { StateCursor } from '../../core/state/state-cursor.ts';
import { startWork } from './work.ts';

const CALLS_PER_STEP = 4096;

/** The GL state just after a call. */
export interface Moment {
  call: number;
  context: number;
  /** It stands at `call`. Read from it, and never move it. */
  cursor: StateCursor;
  /** Undefined while the page has not made the context. */
  state?: ContextState;
  rows: Row[];
}

/** Keeps one cursor at the selected call. In a long capture that takes a while, and the window stays usable. */
export class StateFollower {
  readonly moment = signal<Moment | undefined>(undefined);
  readonly isBehind = signal(false);
  readonly failure = signal<string | undefined>(undefined);
  readonly #capture: Capture;
  #cursor: StateCursor;
  #at = SNAPSHOT;

  constructor(capture: Capture) {
    this.#capture = capture;
    this.#cursor = new StateCursor(capture);
  }

  /** Gives a function that abandons the move. */
  moveTo(call: number, context: number): () => void {
    this.isBehind.value = true;
    this.failure.value = undefined;
    return startWork(this.#move(call, context), (message) => {
      this.#restart();
      this.failure.value = message;
    });
  }

  #restart(): void {
    this.#cursor = new StateCursor(this.#capture);
    this.#at = SNAPSHOT;
  }

  *#move(call: number, context: number): Generator<void, void> {
    // The tree compares with the state one call earlier, so the cursor has to pass there.
    if (this.#at >= call) this.#restart();
    const cursor = this.#cursor;
    while (this.#at + CALLS_PER_STEP < call) {
      this.#at += CALLS_PER_STEP;
      cursor.seek(this.#at);
      yield;
    }
    const exists = cursor.seek(Math.max(SNAPSHOT, call - 1)).contexts[context] ?? cursor.seek(call).contexts[context];
    const rows = exists ? stateTree(cursor, call, context) : [];
    this.#at = call;
    this.moment.value = { call, context, cursor, state: cursor.contexts[context], rows };
    this.isBehind.value = false;
  }
}
