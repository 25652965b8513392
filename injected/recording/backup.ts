import type { CaptureRequest } from '../../control/recorder-control.ts';
import { sizeOf } from '../../core/format/bytes.ts';
import { JournalWriter } from '../../core/format/journal.ts';
import type { Recording } from './recording.ts';

type Send = NonNullable<CaptureRequest['onJournal']>;

/** A capture that is about to end gets no more of a journal than this, since its file will carry the same bytes. */
const BYTES_OF_SHORT_CAPTURE = 32 << 20;
const FRAMES_OF_SHORT_CAPTURE = 10;

/** Sends a recording out as it grows. A worker gets no warning that it will be terminated, nor a page that it will crash. */
export class Backup {
  readonly #wantedFrames: number;
  readonly #send: Send;
  readonly #writers = new WeakMap<Recording, JournalWriter>();
  #unsent: Uint8Array[] = [];
  #bytes = 0;

  constructor(wantedFrames: number, send: Send) {
    this.#wantedFrames = wantedFrames;
    this.#send = send;
  }

  update(recording: Recording, isUrgent = false): void {
    if (!recording.begun) return;
    const writer = this.#writers.get(recording) ?? new JournalWriter();
    this.#writers.set(recording, writer);
    const entry = writer.next(recording.soFar());
    this.#unsent = this.#unsent.concat(entry);
    this.#bytes += sizeOf(entry);
    const frames = recording.frames.ends.length + (recording.frames.painted ? 1 : 0);
    const isShort = this.#wantedFrames - frames < FRAMES_OF_SHORT_CAPTURE;
    if (isUrgent || !isShort || this.#bytes <= BYTES_OF_SHORT_CAPTURE) this.#send(this.#unsent.splice(0), frames);
  }
}
