import { setTimeout as pause } from 'node:timers/promises';
import type { DebuggedRealm } from '../../control/debugged-realms.ts';
import { PageCapture } from '../../control/page-capture.ts';
import type { CaptureOrder } from '../../control/realm-messages.ts';
import type { CaptureProgress } from '../../control/recorder-control.ts';
import { CommandError, reasonOf } from '../command-error.ts';
import { currentAsker } from '../watching.ts';
import type { RecordedPage } from './recorded-page.ts';

const POLL_MS = 50;
/** How much longer than its patience a page may be too busy to answer: one frame can take that long in software. */
const BUSY_MS = 60_000;

export interface Standstill {
  /** How many frames are recorded. */
  frames: number;
  hasContext: boolean;
  isLoading: boolean;
}

export interface CollectOptions {
  /** How long to go on without a new frame, in milliseconds. */
  patience(standstill: Standstill): number;
  /** From load, calls that never drew are worth a file too. */
  fromLoad: boolean;
  /** How long a realm gets for its next frame after another has given all of its own. */
  frameMs: number;
}

function report(progress: CaptureProgress, order: CaptureOrder): void {
  const asker = currentAsker();
  if (progress.phase === 'packing')
    asker.report({ doing: 'Packing the capture', done: progress.done / progress.total });
  else if (progress.phase !== 'recording') asker.report({ doing: 'Waiting for the page to draw' });
  else asker.report({ doing: 'Recording', done: order.frames > 1 ? progress.frames / order.frames : undefined });
}

/** Follows an order until it is filled or the page stands still. Gives no file when there is nothing to keep. */
export async function collect(
  page: RecordedPage,
  order: CaptureOrder,
  { patience, fromLoad, frameMs }: CollectOptions,
): Promise<{ file?: Uint8Array; hasContext: boolean; hasStopped?: boolean }> {
  const download = page.download.bind(page);
  const pageCapture = new PageCapture<DebuggedRealm>(order, { fromLoad, frameMs, download });
  let hasStopped = false;
  for (; ; await pause(POLL_MS)) {
    const polled = await page.poll(order);
    for (const [realm, text] of page.journal.splice(0)) pageCapture.receive(realm, text);
    const { isLoading } = page.activity;
    if (await pageCapture.update(polled, isLoading)) break;
    report(pageCapture.progress, order);
    if (pageCapture.isFilled || order.finish) continue;

    const { frames, hasContext, hasBegun } = pageCapture;
    if (page.ending && frames === 0) throw page.ending;
    const limit = patience({ frames, hasContext, isLoading });
    const hangs = pageCapture.busyMs > limit + BUSY_MS;
    if (hangs && frames === 0) throw new CommandError('The page stopped answering: one of its scripts never ends.');
    if (!hangs && (pageCapture.stillMs < limit || pageCapture.progress.phase === 'packing')) continue;
    if (!hasBegun || (frames === 0 && !fromLoad)) return { hasContext };
    order.finish = true;
    hasStopped = true;
  }
  try {
    return {
      file: await pageCapture.assemble(page.ending ? [page.ending.message] : [], (packed) =>
        report({ phase: 'packing', ...packed }, order),
      ),
      hasContext: true,
      hasStopped,
    };
  } catch (error) {
    throw new CommandError(reasonOf(error));
  }
}
