import { setTimeout as pause } from 'node:timers/promises';
import { followRace } from '../../core/remote/capture-race.ts';
import type { CaptureOrder } from '../../core/remote/realm-messages.ts';
import { CommandError } from '../command-error.ts';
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
  /** Whether calls that never drew are worth a file. */
  keepUndrawn: boolean;
}

/** Follows an order until it is filled or the page stands still. Gives no file when there is nothing to keep. */
export async function collect(
  page: RecordedPage,
  order: CaptureOrder,
  { patience, keepUndrawn }: CollectOptions,
): Promise<{ file?: Uint8Array; hasContext: boolean }> {
  let frames = 0;
  let stillMs = 0;
  let busyMs = 0;
  for (let before = Date.now(); ; await pause(POLL_MS)) {
    const polled = await page.poll(order);
    const leader = followRace(order, polled);
    const { state, hasContext = false } = leader ?? {};
    if (leader && state?.phase === 'done') return { file: await page.download(leader.key, state.file), hasContext };
    if (state?.phase === 'failed') throw new CommandError(state.message);

    const elapsed = Date.now() - before;
    before += elapsed;
    const isBusy = polled.find(({ key }) => key === (leader ?? polled[0]).key)?.asking !== undefined;
    busyMs = isBusy ? busyMs + elapsed : 0;
    if (!isBusy) stillMs += elapsed;
    if (state?.phase === 'recording' && state.frames > frames) [frames, stillMs] = [state.frames, 0];

    const limit = patience({ frames, hasContext, isLoading: page.activity.isLoading });
    if (busyMs > limit + BUSY_MS) throw new CommandError('The page stopped answering: one of its scripts never ends.');
    if (stillMs < limit || state?.phase === 'packing' || order.finish) continue;
    if (!leader || state?.phase !== 'recording' || (frames === 0 && !keepUndrawn)) return { hasContext };
    Object.assign(order, { realm: leader.realm, finish: true });
  }
}
