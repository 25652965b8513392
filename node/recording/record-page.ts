import { randomUUID } from 'node:crypto';
import type { Browser } from 'playwright-core';
import { listPaints } from '../../analysis/images/paint-targets.ts';
import type { CaptureOrder } from '../../control/realm-messages.ts';
import { openCapture } from '../../core/format/container/open.ts';
import { CommandError } from '../command-error.ts';
import { tell } from '../output/terminal.ts';
import { collect, type Standstill } from './collect.ts';
import { type PageSettings, RecordedPage } from './recorded-page.ts';

export interface RecordSettings extends PageSettings {
  frames: number;
  fromLoad: boolean;
  stacks: boolean;
  usedOnly?: boolean;
  /** The user says when to begin. */
  onKey?: boolean;
  wait: number;
  timeout: number;
}

export interface Recording {
  file: Uint8Array;
  fromLoad: boolean;
}

/** How long a page that has a context and loads nothing is silent before it counts as done with drawing. */
const AT_REST_MS = 2500;
/** A page at rest is recorded from load up to its last picture, which may take more frames than were asked for. */
const FRAMES_UNTIL_REST = 300;

export function nothingRecorded(hasContext: boolean, waitedMs: number, reason: string): CommandError {
  const what = hasContext ? 'made a WebGL context but drew nothing' : 'made no WebGL context, and so drew nothing,';
  return new CommandError(`The page ${what} within ${waitedMs / 1000} s. ${reason}`);
}

const reasonFor = async (page: RecordedPage, hasContext: boolean): Promise<string> =>
  (await page.whySilent(hasContext)) || 'Raise --timeout if it starts slowly.';

/** Gives nothing when the page has a context but has come to rest. */
async function recordMidRun(page: RecordedPage, settings: RecordSettings): Promise<Uint8Array | undefined> {
  const { frames, stacks, usedOnly, wait, timeout, busyMs, onKey } = settings;
  await page.runBefore();
  await (onKey ? page.awaitCue() : page.runFor(wait));
  const hint = onKey ? setTimeout(() => tell('If the page draws only on demand, use it now.'), AT_REST_MS) : undefined;
  const patience = (now: Standstill): number =>
    now.frames === 0 && now.hasContext && !now.isLoading && !onKey ? Math.min(AT_REST_MS, timeout) : timeout;
  const order = { id: randomUUID(), frames, stacks, usedOnly };
  const { file, hasContext } = await collect(page, order, {
    fromLoad: false,
    frameMs: timeout,
    busyMs,
    patience,
  }).finally(() => clearTimeout(hint));
  // To load it again would lose the place that the user had got to.
  if (!file && hasContext && onKey)
    throw nothingRecorded(true, timeout, 'Use the page after the key, or add --from-load.');
  if (!file && !hasContext) throw nothingRecorded(false, wait + timeout, await reasonFor(page, false));
  return file;
}

async function collectFromLoad(page: RecordedPage, order: CaptureOrder, settings: RecordSettings): Promise<Uint8Array> {
  const { frames, wait, timeout, busyMs, onKey } = settings;
  // The page is recorded meanwhile, and has all of its time to draw afterwards.
  let readyAt = Number.POSITIVE_INFINITY;
  const preparing = (onKey ? Promise.resolve() : page.runBefore()).then(() => {
    readyAt = Date.now();
  });
  const patience = (now: Standstill): number => {
    const limit = wait + (now.frames >= frames && !now.isLoading ? 0 : timeout);
    return settings.before && Date.now() - readyAt < limit ? Number.POSITIVE_INFINITY : limit;
  };
  const collecting = collect(page, order, { fromLoad: true, frameMs: timeout, busyMs, patience });
  const { file, hasContext, hasStopped } = await Promise.race([collecting, preparing.then(() => collecting)]);
  if (!file) throw nothingRecorded(hasContext, wait + timeout, await reasonFor(page, hasContext));
  if (!hasStopped) return file;
  const reason = listPaints(openCapture(file)).length === 0 ? await page.whySilent(true) : await page.firstProblem();
  if (reason) tell(`The page stopped drawing. ${reason}`);
  return file;
}

function recordFromLoad(browser: Browser, settings: RecordSettings, frames: number): Promise<Uint8Array> {
  const order: CaptureOrder = { id: randomUUID(), frames, stacks: settings.stacks };
  if (!settings.onKey)
    return RecordedPage.use(browser, settings, order, (page) => collectFromLoad(page, order, settings));
  return RecordedPage.use(browser, settings, undefined, async (page) => {
    await page.runBefore();
    await page.awaitCue();
    await page.reloadWith(order);
    return collectFromLoad(page, order, settings);
  });
}

export async function recordPage(browser: Browser, settings: RecordSettings): Promise<Recording> {
  if (settings.fromLoad) return { file: await recordFromLoad(browser, settings, settings.frames), fromLoad: true };
  const file = await RecordedPage.use(browser, settings, undefined, (page) => recordMidRun(page, settings));
  if (file) return { file, fromLoad: false };
  tell('The page is not drawing any more, so it is loaded again and recorded from its first call.');
  const untilRest = { ...settings, wait: Math.max(settings.wait, 1000) };
  return {
    file: await recordFromLoad(browser, untilRest, Math.max(settings.frames, FRAMES_UNTIL_REST)),
    fromLoad: true,
  };
}
