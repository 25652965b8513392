import { setTimeout as pause } from 'node:timers/promises';
import { plural } from '../../core/text/numbers.ts';
import type { ReplayService } from '../../replay/service/replay-service.ts';
import type { BrowserOptions } from '../browser/launch.ts';
import { isLarge, percent, tellProgress } from '../output/progress.ts';
import { OpenedCapture } from '../replay-host/opened-capture.ts';
import { sharedBrowser } from '../replay-host/shared-browser.ts';

const POLL_MS = 500;

/** Tells how far the replay of a large capture is. Gives a function that ends this. */
async function openWithProgress(replay: ReplayService, file: Uint8Array, calls: number): Promise<() => void> {
  const bytes = file.length;
  if (isLarge({ bytes, calls })) tellProgress('Opening the capture', `${plural(calls, 'call')}, ${bytes >>> 20} MB`);
  await replay.open(file);
  let isOver = false;
  const watch = async (): Promise<void> => {
    for (await pause(POLL_MS, null, { ref: false }); !isOver; await pause(POLL_MS, null, { ref: false })) {
      const { done, total } = await replay.verified();
      if (!isLarge({ bytes, calls: total })) return;
      if (!isOver && done > 0 && done < total) tellProgress('Replaying', percent(done, total));
    }
  };
  // A browser that has gone fails the question that matters too.
  watch().catch(() => {});
  return () => {
    isOver = true;
  };
}

/** A command's capture. Its browser ends as soon as one answer is not followed by another question. */
export function readCapture(path: string, options: BrowserOptions = {}): Promise<OpenedCapture> {
  return OpenedCapture.read(path, { lendBrowser: sharedBrowser(options), idleMs: 0, open: openWithProgress });
}
