// A page's memory, in megabytes.

import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import type { Browser, Page } from '@playwright/test';

const MEGABYTE = 2 ** 20;

/** What its JavaScript holds, typed arrays included, once all garbage has gone. */
export async function heldBy(page: Page): Promise<number> {
  const session = await page.context().newCDPSession(page);
  for (let round = 0; round < 4; round++) {
    await session.send('HeapProfiler.collectGarbage');
    // Finalizers run in tasks of their own.
    await page.waitForTimeout(30);
  }
  const { usedSize, backingStorageSize } = await session.send('Runtime.getHeapUsage');
  await session.detach();
  return (usedSize + backingStorageSize) / MEGABYTE;
}

export const canMeasurePeaks: boolean = process.platform === 'linux';

const statusOf = (process: number, field: string): number =>
  Number(new RegExp(`${field}:\\s*(\\d+)`).exec(readFileSync(`/proc/${process}/status`, 'utf8'))?.[1]) / 1024;

/** How far the resident memory of a page's process rose during `work`, garbage and the browser's own buffers included. */
export async function peakDuring(browser: Browser, work: () => Promise<void>): Promise<number> {
  const session = await browser.newBrowserCDPSession();
  const { processInfo } = await session.send('SystemInfo.getProcessInfo');
  await session.detach();
  const starts = processInfo
    .filter(({ type }) => type === 'renderer')
    .flatMap(({ id }) => {
      try {
        // This sets the process's high-water mark to its present size.
        writeFileSync(`/proc/${id}/clear_refs`, '5');
        return [{ id, size: statusOf(id, 'VmRSS') }];
      } catch {
        // It belonged to a page that has just closed.
        return [];
      }
    });
  await work();
  const rises = starts.map(({ id, size }) => (existsSync(`/proc/${id}`) ? statusOf(id, 'VmHWM') - size : 0));
  return Math.max(...rises.filter(Number.isFinite));
}
