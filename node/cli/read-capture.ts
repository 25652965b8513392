import type { BrowserOptions } from '../browser/launch.ts';
import { OpenedCapture } from '../replay-host/opened-capture.ts';
import { sharedBrowser } from '../replay-host/shared-browser.ts';

/** A command's capture. Its browser ends as soon as one answer is not followed by another question. */
export function readCapture(path: string, options: BrowserOptions = {}): Promise<OpenedCapture> {
  return OpenedCapture.read(path, { lendBrowser: sharedBrowser(options), idleMs: 0 });
}
