import { readFile } from 'node:fs/promises';
import { type BrowserOptions, withBrowser } from '../browser/launch.ts';
import { builtFile } from '../built-files.ts';
import { type FlightPlan, recordFlight } from './flight.ts';
import { serveLocalPage } from './local-page.ts';
import { type Recording, type RecordSettings, recordPage } from './record-page.ts';
import { FEATURES_IN_THE_WAY } from './sessions.ts';
import type { Target } from './target.ts';

export type RecordOptions = BrowserOptions & Omit<RecordSettings, 'url' | 'recorder'>;

/** Records in a browser of its own, since one that replays offers extensions that a page's visitors lack. */
export async function recordTarget(target: Target, options: RecordOptions, flight?: FlightPlan): Promise<Recording> {
  const recorder = await readFile(builtFile('cli/record-page.js'), 'utf8');
  const recordUrl = (url: string): Promise<Recording> =>
    withBrowser({ ...options, disabledFeatures: FEATURES_IN_THE_WAY }, (browser) => {
      const settings = { ...options, url, recorder };
      return flight ? recordFlight(browser, settings, flight) : recordPage(browser, settings);
    });
  if ('url' in target) return recordUrl(target.url);
  const server = await serveLocalPage(target.file);
  return recordUrl(server.url + target.suffix).finally(server.close);
}
