import { BufferContents } from '../../analysis/buffers/contents.ts';
import { BufferReports } from '../../analysis/buffers/reports.ts';
import type { DrawAsk, DrawInspection } from '../../analysis/mesh/inspection.ts';
import { contextStateAt } from '../../analysis/values/state-values.ts';
import type { ContextState } from '../../core/state/model/context-state.ts';
import { StateCursor } from '../../core/state/state-cursor.ts';
import type { Player } from '../playback/player.ts';
import { InspectedDraw } from './inspected-draw.ts';
import type { Players } from './players.ts';
import { readBuffer } from './read-buffer.ts';

/** What the questions about one capture's draws and buffers share. */
export class Inspections {
  readonly contents: BufferContents;
  /** Any question may move it. */
  readonly cursor: StateCursor;
  readonly #players: Players;
  #buffers?: BufferReports;
  #last?: { key: string; draw: InspectedDraw };

  constructor(players: Players) {
    const { capture } = players;
    this.#players = players;
    this.cursor = new StateCursor(capture);
    this.contents = new BufferContents(capture, (buffer, write, until) =>
      readBuffer(players.playerFor(capture.tape.contextAt(write.position)), buffer, write, until),
    );
  }

  get buffers(): BufferReports {
    this.#buffers ??= new BufferReports(this.cursor, this.contents);
    return this.#buffers;
  }

  /** The state at a draw. Throws when the call is no draw. */
  stateAtDraw(call: number): ContextState {
    const { capture } = this.#players;
    if (call < 0) throw new RangeError('The start of the capture is no draw.');
    const { category, name } = capture.tape.functionAt(capture.positionOf(call));
    if (category !== 'draw') throw new RangeError(`Call ${call} is ${name}, which is no draw.`);
    return contextStateAt(this.cursor, call)[1];
  }

  /** Where a draw's primitives lie, and nothing of its other outputs. `player` is on WebGL 2, and ends after the draw. */
  placesOf(ask: DrawAsk, player: Player): DrawInspection {
    const source = { capture: this.#players.capture, feedbackPlayerFor: () => player };
    return new InspectedDraw(source, this.stateAtDraw(ask.call), this.contents, ask, 'positions').inspection;
  }

  draw(ask: DrawAsk): InspectedDraw {
    const key = [ask.call, ask.instance ?? 0, ask.subDraw].join();
    if (this.#last?.key !== key) {
      this.#last = undefined;
      this.#last = { key, draw: new InspectedDraw(this.#players, this.stateAtDraw(ask.call), this.contents, ask) };
    }
    return this.#last.draw;
  }
}
