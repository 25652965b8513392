import { stat } from 'node:fs/promises';
import type { BrowserOptions } from '../browser/launch.ts';
import { OpenedCapture } from '../replay-host/opened-capture.ts';
import { type LendBrowser, sharedBrowser } from '../replay-host/shared-browser.ts';

const MOST_OPEN = 3;

/** The captures that were last asked about, each with its replay in the one browser. */
export class CaptureCache {
  readonly #lendBrowser: LendBrowser;
  /** By path, the least recently used first. */
  readonly #open = new Map<string, { stamp: string; opening: Promise<OpenedCapture> }>();

  constructor(options: BrowserOptions) {
    this.#lendBrowser = sharedBrowser(options, { kept: true });
  }

  /** A file that has changed is read again. */
  async open(path: string): Promise<OpenedCapture> {
    const stats = await stat(path).catch(() => undefined);
    const stamp = [stats?.ino, stats?.size, stats?.mtimeMs, stats?.ctimeMs].join();
    if (this.#open.get(path)?.stamp !== stamp) this.#drop(path);
    const entry = this.#open.get(path) ?? {
      stamp,
      opening: OpenedCapture.read(path, { lendBrowser: this.#lendBrowser }),
    };
    this.#open.delete(path);
    this.#open.set(path, entry);
    const opened = await entry.opening.catch((error) => {
      this.#drop(path);
      throw error;
    });
    for (const old of [...this.#open.keys()].slice(0, -MOST_OPEN)) this.#drop(old);
    return opened;
  }

  #drop(path: string): void {
    const opening = this.#open.get(path)?.opening;
    this.#open.delete(path);
    // The question that has just got this capture starts its replay first, so that `close` waits for the answer.
    opening?.then(
      (opened) => setImmediate(() => opened.close()),
      () => {},
    );
  }
}
