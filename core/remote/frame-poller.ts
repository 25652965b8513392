import type { RealmReport, RealmRequest } from './realm-messages.ts';

export interface PolledFrame<Key, File> {
  key: Key;
  /** The latest one. */
  report?: RealmReport<File>;
  /** How many requests in a row found no recorder. */
  misses: number;
  asking?: Promise<void>;
}

/** Gives nothing for a frame without the recorder. A rejection says nothing about the frame. */
export type AskFrame<Key, File> = (key: Key, request: RealmRequest) => Promise<RealmReport<File> | undefined>;

/** Asks a page's frames, one request at a time each, so that a busy or paused frame holds up no other. */
export class FramePoller<Key, File> {
  readonly #askFrame: AskFrame<Key, File>;
  #frames: PolledFrame<Key, File>[] = [];

  constructor(askFrame: AskFrame<Key, File>) {
    this.#askFrame = askFrame;
  }

  /** Waits for the answers until `patience` resolves. One that comes later shows in a later poll. */
  async poll(keys: Key[], request: RealmRequest, patience: Promise<unknown>): Promise<PolledFrame<Key, File>[]> {
    const known = new Map(this.#frames.map((frame) => [frame.key, frame]));
    const frames = keys.map((key) => known.get(key) ?? { key, misses: 0 });
    this.#frames = frames;
    for (const frame of frames) {
      frame.asking ??= this.#ask(frame, request)
        .catch(() => {})
        .then(() => {
          frame.asking = undefined;
        });
    }
    await Promise.race([Promise.all(frames.map((frame) => frame.asking)), patience]);
    return frames;
  }

  async #ask(frame: PolledFrame<Key, File>, request: RealmRequest): Promise<void> {
    const report = await this.#askFrame(frame.key, request);
    if (report && report.realm === frame.report?.realm) report.contexts ??= frame.report.contexts;
    frame.report = report;
    frame.misses = report ? 0 : frame.misses + 1;
  }
}
