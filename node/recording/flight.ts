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
export function recordFlight(browser: Browser, settings: RecordSettings, plan: FlightPlan): Promise<Recording> {
  const { fromLoad, stacks, wait } = settings;
  const { saveAfter, ...flight } = plan;
  const key = settings.headed || settings.connect ? 'F9' : undefined;
  const order: CaptureOrder = { id: randomUUID(), frames: 1, stacks, flight: { ...flight, key } };
  return RecordedPage.use(browser, settings, fromLoad ? order : undefined, async (page) => {
    await page.runBefore();
    if (!fromLoad) await page.runFor(wait);
    return awaitSaving(page, order, settings, saveAfter);
  });
}

async function awaitSaving(
  page: RecordedPage,
  order: CaptureOrder,
  { fromLoad, timeout }: RecordSettings,
  saveAfter: number,
): Promise<Recording> {
  const download = page.download.bind(page);
  const pageCapture = new PageCapture<DebuggedRealm>(order, { fromLoad, frameMs: timeout, download });

  const keyboard = process.stdin.isTTY ? process.stdin : undefined;
  keyboard?.once('data', () => pageCapture.finish('Enter was pressed'));
  const timer = setTimeout(() => pageCapture.finish(`${saveAfter} s had passed`), saveAfter * 1000);
  const keys = [keyboard && 'Enter', order.flight?.key && `${order.flight.key} in the page`].filter(Boolean);
  tell(`Armed for up to ${saveAfter} s.${keys.length > 0 ? ` Press ${keys.join(', or ')} to save now.` : ''}`);
  try {
    while (!(await pageCapture.update(await page.poll(order)))) {
      if (page.ending && !pageCapture.isFilled) throw page.ending;
      currentAsker().report({ doing: order.finish ? 'Saving the last seconds' : 'Armed' });
      await pause(ARMED_POLL_MS);
    }
    return { file: await pageCapture.assemble([]), fromLoad };
  } catch (error) {
    const reason =
      pageCapture.progress.phase === 'waiting' || !pageCapture.hasContext
        ? await page.whySilent(pageCapture.hasContext)
        : '';
    throw new CommandError(`${reasonOf(error)} ${reason}`.trim());
  } finally {
    clearTimeout(timer);
    keyboard?.pause();
  }
}
