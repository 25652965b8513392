import { randomUUID } from 'node:crypto';
import type { Browser } from 'playwright-core';
import type { CaptureOrder } from '../../control/realm-messages.ts';
import { CommandError } from '../command-error.ts';
import { tell } from '../output/terminal.ts';
import { collect } from './collect.ts';
import { type PageSettings, RecordedPage } from './recorded-page.ts';

export interface RecordSettings extends PageSettings {
  frames: number;
  fromLoad: boolean;
  stacks: boolean;
  usedOnly?: boolean;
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

export function nothingRecorded(
  page: RecordedPage,
  hasContext: boolean,
  waitedMs: number,
  advice = 'Raise --timeout if it starts slowly.',
): CommandError {
  const what = hasContext ? 'made a WebGL context but drew nothing' : 'made no WebGL context, and so drew nothing,';
  const hint = page.activity.firstProblem ?? advice;
  return new CommandError(`The page ${what} within ${waitedMs / 1000} s. ${hint}`);
}

/** Gives nothing when the page has a context but has come to rest. */
async function recordMidRun(browser: Browser, settings: RecordSettings): Promise<Uint8Array | undefined> {
  const { frames, stacks, usedOnly, wait, timeout } = settings;
  const page = await RecordedPage.open(browser, settings);
  await page.runFor(wait);
  const { file, hasContext } = await collect(
    page,
    { id: randomUUID(), frames, stacks, usedOnly },
    {
      fromLoad: false,
      frameMs: timeout,
      busyMs: settings.busyMs,
      patience: (now) =>
        now.frames === 0 && now.hasContext && !now.isLoading ? Math.min(AT_REST_MS, timeout) : timeout,
    },
  );
  if (!file && !hasContext) throw nothingRecorded(page, false, wait + timeout);
  await page.close();
  return file;
}

async function recordFromLoad(browser: Browser, settings: RecordSettings, maxFrames: number): Promise<Uint8Array> {
  const { frames, stacks, wait, timeout } = settings;
  const order: CaptureOrder = { id: randomUUID(), frames: maxFrames, stacks };
  const page = await RecordedPage.open(browser, settings, order);
  const { file, hasContext, hasStopped } = await collect(page, order, {
    fromLoad: true,
    frameMs: timeout,
    busyMs: settings.busyMs,
    patience: (now) => wait + (now.frames >= frames && !now.isLoading ? 0 : timeout),
  });
  if (!file) throw nothingRecorded(page, hasContext, wait + timeout);
  if (hasStopped && page.activity.firstProblem) tell(`The page stopped drawing. ${page.activity.firstProblem}`);
  return file;
}

export async function recordPage(browser: Browser, settings: RecordSettings): Promise<Recording> {
  if (settings.fromLoad) return { file: await recordFromLoad(browser, settings, settings.frames), fromLoad: true };
  const file = await recordMidRun(browser, settings);
  if (file) return { file, fromLoad: false };
  tell('The page is not drawing any more, so it is loaded again and recorded from its first call.');
  const untilRest = { ...settings, wait: Math.max(settings.wait, 1000) };
  return {
    file: await recordFromLoad(browser, untilRest, Math.max(settings.frames, FRAMES_UNTIL_REST)),
    fromLoad: true,
  };
}
