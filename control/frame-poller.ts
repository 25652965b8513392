import type { RealmReport, RealmRequest } from './realm-messages.ts';

/** How long a poll waits for a frame that is slow to answer. */
export const POLL_PATIENCE_MS = 300;

export interface PolledFrame<Key> {
  key: Key;
  /** The latest one. */
  report?: RealmReport<unknown>;
  /** How many requests in a row found no recorder. */
  misses: number;
  asking?: Promise<void>;
}

/** Gives nothing for a frame without the recorder. A rejection says nothing about the frame. */
export type AskFrame<Key> = (key: Key, request: RealmRequest) => Promise<RealmReport<unknown> | undefined>;

/** Asks a page's frames, one request at a time each, so that a busy or paused frame holds up no other. */
export class FramePoller<Key> {
  readonly #askFrame: AskFrame<Key>;
  #frames: PolledFrame<Key>[] = [];

  constructor(askFrame: AskFrame<Key>) {
    this.#askFrame = askFrame;
  }

  /** Waits for the answers until `patience` resolves. One that comes later shows in a later poll. */
  async poll(keys: Key[], request: RealmRequest, patience: Promise<unknown>): Promise<PolledFrame<Key>[]> {
    const known = new Map(this.#frames.map((frame) => [frame.key, frame]));
    const frames = keys.map((key) => known.get(key) ?? { key, misses: 0 });
    this.#frames = frames;
    const idle = frames.filter(({ asking }) => !asking);
    for (const frame of idle) {
      frame.asking = this.#ask(frame, request)
        .catch(() => {})
        .then(() => {
          frame.asking = undefined;
        });
    }
    await Promise.race([Promise.all(idle.map((frame) => frame.asking)), patience]);
    return frames;
  }

  async #ask(frame: PolledFrame<Key>, request: RealmRequest): Promise<void> {
    const report = await this.#askFrame(frame.key, request);
    if (report && report.realm === frame.report?.realm) report.contexts ??= frame.report.contexts;
    frame.report = report;
    frame.misses = report ? 0 : frame.misses + 1;
  }
}
