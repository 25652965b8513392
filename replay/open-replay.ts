import type { Capture } from '../core/format/capture.ts';
import type { Verification } from '../core/protocol/replay-results.ts';
import { Inspections } from './inspection/inspections.ts';
import { LiftedContext } from './lifted-context.ts';
import { runInSlices } from './pausing.ts';
import { Player } from './player.ts';
import { ReplayContext } from './replay-context.ts';
import { verifyCapture } from './verify.ts';

/** A worker may have four contexts. The check takes one, and stand-in objects briefly another. */
const MOST_PLAYERS = 2;

/** One capture, and the contexts that replay it. */
export class OpenReplay {
  readonly capture: Capture;
  /** The most recently used is last. */
  #players: Player[] = [];
  #verification: Promise<Verification> | undefined;
  #inspections: Inspections | undefined;
  readonly #closing = new AbortController();

  constructor(capture: Capture) {
    this.capture = capture;
  }

  get inspections(): Inspections {
    this.#inspections ??= new Inspections(this);
    return this.#inspections;
  }

  /** A player on WebGL 2, whatever the page used. */
  feedbackPlayerFor(context: number): Player {
    return this.playerFor(context, this.capture.manifest.contexts[context].api === 'webgl' ? LiftedContext : undefined);
  }

  playerFor(context: number, Context: typeof ReplayContext = ReplayContext): Player {
    const player =
      this.#players.find((kept) => kept.contextId === context && kept.Context === Context) ??
      new Player(this.capture, context, Context);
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
