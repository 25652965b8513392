import { randomUUID } from 'node:crypto';
import { type CaptureOrder, UNSEEN_ADVICE } from '../../control/realm-messages.ts';
import { collect, type Standstill } from '../recording/collect.ts';
import { BUSY_MS } from '../recording/hangs.ts';
import { FRAME_TIMEOUT_MS } from '../recording/record-options.ts';
import { nothingRecorded } from '../recording/record-page.ts';
import type { RecordedPage } from '../recording/recorded-page.ts';

export interface Plan {
  /** Left out, it goes on until the action has ended. */
  frames?: number;
  stacks?: boolean;
  timeout?: number;
  action?(): unknown;
}

/** How long a page gets to draw what an action has changed. */
const AFTER_ACTION_MS = 300;
const ADVICE = 'For a page that draws only at load or on demand, pass url or during; for a slow one, raise timeout.';

/** Records a page that a test drives. `keep` gets the file even when the action fails, which is then thrown. */
export function recordDriven<Kept>(page: RecordedPage, plan: Plan, keep: (file: Uint8Array) => Kept): Promise<Kept> {
  const { frames, stacks = false, timeout = FRAME_TIMEOUT_MS, action } = plan;
  const order: CaptureOrder = { id: randomUUID(), frames: frames ?? Number.MAX_SAFE_INTEGER, stacks };
  let endedAt = Number.POSITIVE_INFINITY;
  let framesAtEnd: number | undefined;

  function patience(now: Standstill): number {
    const sinceEnd = Date.now() - endedAt;
    if (sinceEnd >= 0) framesAtEnd ??= now.frames;
    if (frames === undefined && now.frames > (framesAtEnd ?? now.frames)) return 0;
    const limit = frames === undefined && now.frames > 0 ? AFTER_ACTION_MS : timeout;
    return sinceEnd < limit ? Number.POSITIVE_INFINITY : limit;
  }

  async function act(): Promise<void> {
    try {
      await action?.();
    } catch (error) {
      order.finish = true;
      throw error;
    } finally {
      endedAt = Date.now();
    }
  }

  return page.withOrder(order, async () => {
    const collecting = collect(page, order, {
      patience,
      fromLoad: Boolean(action),
      frameMs: timeout,
      busyMs: timeout + BUSY_MS,
    });
    const kept = collecting.then(async ({ file, hasContext }) => {
      if (file) return keep(file);
      const unseen = (await page.otherContexts()).includes('unseen') ? UNSEEN_ADVICE : undefined;
      throw nothingRecorded(hasContext, timeout, page.activity.firstProblem ?? unseen ?? ADVICE);
    });
    const [acted] = await Promise.allSettled([act(), kept]);
    if (acted.status === 'rejected') throw acted.reason;
    return kept;
  });
}
