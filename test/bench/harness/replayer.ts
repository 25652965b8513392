// For the parts that time the replayer: its page, and captures for it to fetch.

import { readFile } from 'node:fs/promises';
import type { Page } from '@playwright/test';
import { bundleForPage } from '../../support/recorder-page.ts';
import { type Bench, ISOLATED } from './harness.ts';

export async function openReplayer({ browser, pages, origin }: Bench): Promise<Page> {
  pages['/replayer.js'] ??= await bundleForPage('test/support/replay-entry.ts');
  pages['/replayer.html'] = {
    headers: ISOLATED,
    body: '<!doctype html><script src="/replayer.js"></script><script src="/test/bench/replay-page.js"></script>',
  };
  const page = await browser.newPage();
  await page.goto(`${origin}/replayer.html`);
  return page;
}

/** Has a workload's page record some frames, closes it, and gives the path at which the file is served. */
export async function record(
  { pages }: Bench,
  page: Page,
  frames: number,
  { isRecording = false, path = '/capture.gltape' } = {},
): Promise<string> {
  const [download] = await Promise.all([
    page.waitForEvent('download', { timeout: 0 }),
    page.evaluate(
      async ([frames, isRecording]) => {
        if (!isRecording) gltape.start();
        for (let n = 0; n < frames; n++) {
          // Animation frames would take minutes for thousands.
          if (frames <= 100) await kit.frame();
          workload.submit();
          gltape.endFrame();
        }
        const href = URL.createObjectURL(new Blob([await gltape.stop()]));
        Object.assign(document.createElement('a'), { href, download: 'capture' }).click();
      },
      [frames, isRecording],
    ),
  ]);
  pages[path] = await readFile(await download.path());
  await page.close();
  return path;
}
