import { randomUUID } from 'node:crypto';
import { setTimeout as pause } from 'node:timers/promises';
import type { Browser } from 'playwright-core';
import type { DebuggedRealm } from '../../control/debugged-realms.ts';
import type { FlightSettings } from '../../control/flight.ts';
import { ARMED_POLL_MS, PageCapture } from '../../control/page-capture.ts';
import type { CaptureOrder } from '../../control/realm-messages.ts';
import { CommandError, reasonOf } from '../command-error.ts';
import { tell } from '../output/terminal.ts';
import { currentAsker } from '../watching.ts';
import type { Recording, RecordSettings } from './record-page.ts';
import { RecordedPage } from './recorded-page.ts';

export interface FlightPlan extends FlightSettings {
  /** In seconds from arming. */
  saveAfter: number;
}

/** Arms the flight recorder in a page, and waits until something saves its window. */
export async function recordFlight(browser: Browser, settings: RecordSettings, plan: FlightPlan): Promise<Recording> {
  const { fromLoad, stacks, wait, timeout } = settings;
  const { saveAfter, ...flight } = plan;
  const order: CaptureOrder = { id: randomUUID(), frames: 1, stacks, flight };
  const page = await RecordedPage.open(browser, settings, fromLoad ? order : undefined);
  if (!fromLoad) await page.runFor(wait);
  const download = page.download.bind(page);
  const pageCapture = new PageCapture<DebuggedRealm>(order, { fromLoad, frameMs: timeout, download });

  const keyboard = process.stdin.isTTY ? process.stdin : undefined;
  keyboard?.once('data', () => pageCapture.finish('Enter was pressed'));
  const timer = setTimeout(() => pageCapture.finish(`${saveAfter} s had passed`), saveAfter * 1000);
  tell(`Armed for up to ${saveAfter} s.${keyboard ? ' Press Enter to save now.' : ''}`);
  try {
    while (!(await pageCapture.update(await page.poll(order)))) {
      if (page.ending && !pageCapture.isFilled) throw page.ending;
      currentAsker().report({ doing: order.finish ? 'Saving the last seconds' : 'Armed' });
      await pause(ARMED_POLL_MS);
    }
    return { file: await pageCapture.assemble([]), fromLoad };
  } catch (error) {
    throw new CommandError(
      [reasonOf(error), !pageCapture.hasBegun && page.activity.firstProblem].filter(Boolean).join(' '),
    );
  } finally {
    clearTimeout(timer);
    keyboard?.pause();
  }
}
