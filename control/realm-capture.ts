import { openCapture } from '../core/format/container/open.ts';
import { readJournal } from '../core/format/journal.ts';
import { packCapture } from '../core/format/pack.ts';
import { fromBase64 } from '../core/text/base64.ts';
import { plural } from '../core/text/numbers.ts';
import {
  type CaptureState,
  type JournalPiece,
  type OtherContext,
  type Place,
  UNSEEN_ADVICE,
} from './realm-messages.ts';
import type { WebGlUse } from './recorder-control.ts';

/** A few polls, which also gives a realm's last pieces of journal the time to arrive. */
const ABSENCES_TO_BE_SURE = 4;

const ENDINGS: Record<Place['kind'], string> = {
  page: 'navigated away, reloaded or closed',
  frame: 'was removed or navigated away',
  worker: 'was terminated or ended',
};

/** What one document or worker adds to a capture. */
export class RealmCapture<Key> {
  readonly key: Key;
  readonly place: Place;
  state: CaptureState<unknown> = { phase: 'waiting' };
  use: WebGlUse = 'context';
  /** How many frames that draw it is known to have recorded. */
  frames = 0;
  calls = 0;
  /** How many polls in a row did not find it. */
  absences = 0;
  /** It has not answered the last request yet. */
  isBusy = false;
  file?: Uint8Array<ArrayBuffer>;
  #hasUnseenCanvas = false;
  readonly #pieces = new Map<number, JournalPiece>();

  constructor(key: Key, place: Place) {
    this.key = key;
    this.place = place;
  }

  get isGone(): boolean {
    return this.absences >= ABSENCES_TO_BE_SURE;
  }

  /** How a sentence on its going away starts. */
  get ending(): string {
    return `The ${this.place.kind} ${this.place.url} ${ENDINGS[this.place.kind]}`;
  }

  get isRunning(): boolean {
    return !this.file && !this.isGone && this.state.phase !== 'failed';
  }

  get hasBegun(): boolean {
    return this.#pieces.size > 0 || this.state.phase === 'recording' || this.state.phase === 'packing';
  }

  /** It has given what it was asked for, or all that it ever will. */
  get isFilled(): boolean {
    return Boolean(this.file) || (!this.isRunning && this.frames > 0);
  }

  takeReport(use: WebGlUse, state: CaptureState<unknown>, others: OtherContext[] = []): void {
    this.#hasUnseenCanvas = use === 'none' && others.includes('unseen');
    if (this.state.phase === 'failed') return;
    this.use = use;
    this.state = state;
    if (state.phase !== 'recording') return;
    this.frames = Math.max(this.frames, state.frames);
    this.calls = state.calls;
  }

  addPiece(piece: JournalPiece): void {
    this.#pieces.set(piece.index, piece);
    this.frames = Math.max(this.frames, piece.frames);
  }

  /** Its capture, from its journal if need be, and a sentence on what is missing from it. */
  async result(wantedFrames: number): Promise<{ file?: Uint8Array<ArrayBuffer>; note?: string }> {
    if (this.file) return { file: this.file };
    const subject = `The ${this.place.kind} ${this.place.url}`;
    if (!this.hasBegun && this.frames === 0) {
      if (this.#hasUnseenCanvas)
        return {
          note: `${subject} had a canvas before the recorder came, so any WebGL on it is left out. ${UNSEEN_ADVICE}`,
        };
      if (this.use !== 'drawn') return {};
      return { note: `${subject} is left out, since it drew nothing during the capture. Record from load to get it.` };
    }
    const event = this.isGone ? ENDINGS[this.place.kind] : this.isRunning ? 'stopped answering' : 'failed';
    const cause = `${subject} ${event} during the capture${this.state.phase === 'failed' ? `. ${this.state.message}` : '.'}`;
    const salvaged = await this.#salvage();
    if (!salvaged) return { note: `${cause} What it had recorded was lost.` };
    const { file, frames } = salvaged;
    if (frames >= wantedFrames) return { file };
    const kept = frames > 0 ? plural(frames, 'frame') : 'calls';
    return { file, note: `${cause} The capture has its ${kept} up to then.` };
  }

  async #salvage(): Promise<{ file: Uint8Array<ArrayBuffer>; frames: number } | undefined> {
    const pieces: JournalPiece[] = [];
    for (let piece = this.#pieces.get(0); piece; piece = this.#pieces.get(pieces.length)) pieces.push(piece);
    try {
      const parts = readJournal(pieces.map(({ base64 }) => fromBase64(base64)));
      if (!parts) return undefined;
      const file = await packCapture(parts);
      return { file, frames: Math.min(openCapture(file).frameCount, pieces[pieces.length - 1].frames) };
    } catch {
      // A page can send anything as its journal.
      return undefined;
    }
  }
}
