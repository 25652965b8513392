import { setTimeout as pause } from 'node:timers/promises';
import type { DebuggedRealm } from '../../control/debugged-realms.ts';
import { PageCapture } from '../../control/page-capture.ts';
import type { CaptureOrder } from '../../control/realm-messages.ts';
import type { CaptureProgress } from '../../control/recorder-control.ts';
import { openCapture } from '../../core/format/container/open.ts';
import { CommandError, reasonOf } from '../command-error.ts';
import { currentAsker } from '../watching.ts';
import { BUSY_MS, GPU_ANSWER_MS, hangOf } from './hangs.ts';
import type { RecordedPage } from './recorded-page.ts';

const POLL_MS = 50;
/** A page that has not answered for this long is called busy. */
const NOTICED_MS = 1000;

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
  /** How long the page or the GPU may be too busy to answer. */
  busyMs: number;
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
  { patience, fromLoad, frameMs, busyMs }: CollectOptions,
): Promise<{ file?: Uint8Array; hasContext: boolean; hasStopped?: boolean }> {
  const download = page.download.bind(page);
  const pageCapture = new PageCapture<DebuggedRealm>(order, { fromLoad, frameMs, download });
  let hasStopped = false;
  let hang: CommandError | undefined;
  for (; ; await pause(POLL_MS)) {
    // What arrives during a poll is only in the next one.
    const wasLoading = page.isLoading;
    const polled = await page.poll(order);
    for (const [realm, text] of page.journal.splice(0)) pageCapture.receive(realm, text);
    const isLoading = wasLoading || page.isLoading;
    if (await pageCapture.update(polled, isLoading)) break;
    report(pageCapture.progress, order);
    if (pageCapture.busyMs > NOTICED_MS) currentAsker().report({ doing: 'Waiting for the page, which is busy' });
    if (pageCapture.isFilled || order.finish) continue;

    const { frames, hasContext, hasBegun, stillMs } = pageCapture;
    if (page.ending && frames === 0) throw page.ending;
    const isPacking = pageCapture.progress.phase === 'packing';
    const limit = patience({ frames, hasContext, isLoading });
    // A caller that waits without a limit has one of its own.
    if (Number.isFinite(limit) && pageCapture.busyMs > busyMs + (isPacking ? BUSY_MS : 0)) {
      hang = await page.whyBusy(pageCapture.busyMs);
    } else if (stillMs < limit || isPacking) continue;
    else if (hasContext && !page.ending && stillMs > NOTICED_MS) {
      // A page whose last frame is never drawn gets no next one, and looks as if it had come to rest.
      currentAsker().report({ doing: 'Waiting for the GPU' });
      const waitMs = Math.max(busyMs - stillMs, GPU_ANSWER_MS);
      if (!(await page.gpuAnswers(waitMs))) hang = hangOf('gpu', stillMs + waitMs);
    }
    if (hang && frames === 0) throw hang;
    if (hang) break;
    if (!hasBegun || (frames === 0 && !fromLoad)) return { hasContext };
    order.finish = true;
    hasStopped = true;
  }
  try {
    const file = await pageCapture.assemble(
      [page.ending ?? hang ?? []].flat().map(({ message }) => message),
      (packed) => report({ phase: 'packing', ...packed }, order),
    );
    const isEmpty = hasStopped && pageCapture.frames === 0 && openCapture(file).callCount === 0;
    return { file: isEmpty ? undefined : file, hasContext: true, hasStopped };
  } catch (error) {
    throw new CommandError(reasonOf(error));
  }
}
