// For the parts that time the real DevTools panel, in a browser of their own with the built extension.

import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { FrameLocator, Page } from '@playwright/test';
import { launchWithExtension } from '../../../scripts/start/extension-browser.ts';
import { openPanel } from '../../../scripts/start/open-panel.ts';
import { DEMO_LAYOUT } from '../../../scripts/start/show-demo.ts';

export interface RealPanel {
  tab: Page;
  devtools: Page;
  panel: FrameLocator;
}

export async function withRealPanel<Result>(url: string, use: (real: RealPanel) => Promise<Result>): Promise<Result> {
  const profile = await mkdtemp(join(tmpdir(), 'gltape-profile-'));
  const launch = { args: ['--window-size=1300,900'] };
  const context = await launchWithExtension({ profile, devtools: DEMO_LAYOUT, launch });
  try {
    context.setDefaultTimeout(180_000);
    const [tab] = context.pages();
    await tab.goto(url);
    await tab.waitForFunction('globalThis.workload');
    return await use({ tab, ...(await openPanel(tab)) });
  } finally {
    await context.close();
    await rm(profile, { recursive: true, maxRetries: 5 });
  }
}

/** Milliseconds from a press of Capture until a new call list and the page's picture show, and until the replay's does. */
export function timeCapture(panel: FrameLocator): Promise<{ shown: number; replayed: number }> {
  return panel.getByRole('button', { name: 'Capture', exact: true, disabled: false }).evaluate(
    async (button: HTMLElement) => {
      const parts = ['[aria-label="Calls"] [role="treeitem"]', '.replay .stage canvas'];
      const before = parts.map((selector) => document.querySelector(selector));
      const start = performance.now();
      button.click();
      while (parts.some((selector, n) => [null, before[n]].includes(document.querySelector(selector))))
        await new Promise(requestAnimationFrame);
      const shown = performance.now() - start;
      while (document.querySelector(`${parts[1]}[data-call="page"]`)) await new Promise(requestAnimationFrame);
      return { shown, replayed: performance.now() - start };
    },
    null,
    { timeout: 180_000 },
  );
}

export const checked = (panel: FrameLocator): Promise<void> =>
  panel.getByRole('status', { name: 'Replay verdict' }).getByText('Replay is exact').waitFor();
