import type { Capture } from '../core/format/capture.ts';
import type { Verification } from '../core/protocol/replay-results.ts';
import { runInSlices } from './pausing.ts';
import { Player } from './player.ts';
import { verifyCapture } from './verify.ts';

/** A worker may have four contexts. The check takes one, and stand-in objects briefly another. */
const MOST_PLAYERS = 2;

/** One capture, and the contexts that replay it. */
export class OpenReplay {
  readonly capture: Capture;
  /** The most recently used is last. */
  #players: Player[] = [];
  #verification: Promise<Verification> | undefined;
  readonly #closing = new AbortController();

  constructor(capture: Capture) {
    this.capture = capture;
  }

  playerFor(context: number): Player {
    const player = this.#players.find(({ contextId }) => contextId === context) ?? new Player(this.capture, context);
    this.#players = [...this.#players.filter((other) => other !== player), player];
    if (this.#players.length > MOST_PLAYERS) this.#players.shift()?.release();
    return player;
  }

  verify(): Promise<Verification> {
    this.#verification ??= runInSlices(verifyCapture(this.capture), this.#closing.signal);
    return this.#verification;
  }

  close(): void {
    this.#closing.abort(new DOMException('The capture was closed.', 'AbortError'));
    for (const player of this.#players.splice(0)) player.release();
  }
}
