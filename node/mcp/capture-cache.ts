import { stat } from 'node:fs/promises';
import { RecentlyUsed } from '../../core/collections/recently-used.ts';
import type { BrowserOptions } from '../browser/launch.ts';
import { OpenedCapture } from '../replay-host/opened-capture.ts';
import { type LendBrowser, sharedBrowser } from '../replay-host/shared-browser.ts';

const MOST_OPEN = 3;

interface Entry {
  /** It changes with the file. */
  stamp: string;
  opened: OpenedCapture;
}

/** The question that has just got this capture starts first, so that `close` waits for the answer. */
function closeSoon({ opened }: Entry): void {
  setImmediate(() => opened.close());
}

/** The captures that were last asked about, each with its replay in the one browser. */
export class CaptureCache {
  readonly #lendBrowser: LendBrowser;
  readonly #byPath = new RecentlyUsed<string, Entry>(MOST_OPEN, closeSoon);

  constructor(options: BrowserOptions) {
    this.#lendBrowser = sharedBrowser(options, { kept: true });
  }

  /** A file that has changed is read again. */
  async open(path: string): Promise<OpenedCapture> {
    const stats = await stat(path, { bigint: true }).catch(() => undefined);
    const stamp = [stats?.ino, stats?.size, stats?.mtimeNs, stats?.ctimeNs].join();
    const known = this.#byPath.get(path);
    if (known?.stamp === stamp) return known.opened;
    const opened = await OpenedCapture.read(path, { lendBrowser: this.#lendBrowser });
    // Another question may have read it meanwhile.
    const latest = this.#byPath.get(path);
    if (latest?.stamp === stamp) return latest.opened;
    if (latest) closeSoon(latest);
    this.#byPath.set(path, { stamp, opened });
    return opened;
  }
}
