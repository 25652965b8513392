import { readFile } from 'node:fs/promises';
import type { Browser } from 'playwright-core';
import { withConnection } from '../browser/connect.ts';
import { type BrowserOptions, withBrowser } from '../browser/launch.ts';
import { builtFile } from '../built-files.ts';
import { CommandError } from '../command-error.ts';
import { loadBefore } from './before.ts';
import { type FlightPlan, recordFlight } from './flight.ts';
import { BUSY_MS, LEAST_BUSY_MS } from './hangs.ts';
import { serveLocalPage } from './local-page.ts';
import { FRAME_TIMEOUT_MS, type RecordAsk } from './record-options.ts';
import { type Recording, type RecordSettings, recordPage } from './record-page.ts';
import { FEATURES_IN_THE_WAY } from './sessions.ts';
import { readStorageState } from './storage-state.ts';
import type { Target } from './target.ts';

export type RecordOptions = BrowserOptions & Omit<RecordAsk, 'page' | 'output'>;

async function settingsOf({
  timeout,
  storageState,
  before,
  ...options
}: RecordOptions): Promise<Omit<RecordSettings, 'url'>> {
  const { connect, browserArg = [], draftExtensions, headed, onKey } = options;
  if (connect && (browserArg.length > 0 || draftExtensions))
    throw new CommandError('--connect uses a browser that is running, so give that its flags when you start it.');
  if (onKey && !headed && !connect) throw new CommandError('--on-key needs a window: add --headed or --connect.');
  return {
    ...options,
    timeout: timeout ?? FRAME_TIMEOUT_MS,
    busyMs: timeout === undefined ? FRAME_TIMEOUT_MS + BUSY_MS : Math.max(timeout, LEAST_BUSY_MS),
    storageState: storageState === undefined ? undefined : await readStorageState(storageState),
    before: before === undefined ? undefined : await loadBefore(before),
    recorder: await readFile(builtFile('cli/record-page.js'), 'utf8'),
  };
}

/** Records in a browser of its own, since one that replays offers extensions that a page's visitors lack. */
export async function recordTarget(target: Target, options: RecordOptions, flight?: FlightPlan): Promise<Recording> {
  const settings = await settingsOf(options);
  const recordUrl = (url: string): Promise<Recording> => {
    const record = (browser: Browser): Promise<Recording> =>
      flight ? recordFlight(browser, { ...settings, url }, flight) : recordPage(browser, { ...settings, url });
    return options.connect
      ? withConnection(options.connect, record)
      : withBrowser({ ...options, disabledFeatures: FEATURES_IN_THE_WAY }, record);
  };
  if ('url' in target) return recordUrl(target.url);
  const server = await serveLocalPage(target.file);
  return recordUrl(server.url + target.suffix).finally(server.close);
}
