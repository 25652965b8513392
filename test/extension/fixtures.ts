import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type BrowserContext, test as base, expect, type Page } from '@playwright/test';
import { launchWithExtension } from '../../scripts/start/extension-browser.ts';
import { openPanel } from '../../scripts/start/open-panel.ts';
import { DEMO_LAYOUT } from '../../scripts/start/show-demo.ts';
import { startServer } from '../support/server.ts';

type Pages = NonNullable<Parameters<typeof startServer>[0]>;

/** `tab` is a page of a fresh browser with the built extension. `site` serves `pages` under any of the test hosts. */
export const test = base.extend<{ tab: Page; site: { pages: Pages; url(host: string, path?: string): string } }>({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
  tab: async ({}, use) => {
    const profile = await mkdtemp(join(tmpdir(), 'gltape-profile-'));
    const args = ['--window-size=1300,900', '--host-resolver-rules=MAP *.test 127.0.0.1', '--disable-gpu-compositing'];
    const context = await launchWithExtension({ profile, devtools: DEMO_LAYOUT, software: true, launch: { args } });
    await use(context.pages()[0]);
    await context.close();
    await rm(profile, { recursive: true, maxRetries: 5 });
  },
  // biome-ignore lint/correctness/noEmptyPattern: as above.
  site: async ({}, use) => {
    const pages: Pages = {};
    const server = await startServer(pages);
    await use({ pages, url: (host, path = '/') => `http://${host}:${server.port}${path}` });
    await server.close();
  },
});

/** Opens DevTools on a page, and gives the real panel with the steps that tests share. */
export async function drivePanel(tab: Page) {
  const { devtools, panel } = await openPanel(tab);
  // The browser routes the pointer to a frame of another process only once that has been drawn.
  await expect(async () => {
    await panel.locator('header').first().hover({ timeout: 5000 });
    await expect(panel.locator('header:hover')).toBeAttached({ timeout: 1000 });
  }).toPass({ timeout: 60_000 });
  const button = (name: string) => panel.getByRole('button', { name, exact: true });
  const progress = panel.getByRole('status', { name: 'Capture progress' });
  const expectExact = () =>
    expect(panel.getByRole('status', { name: 'Replay verdict' })).toContainText('Replay is exact', { timeout: 60_000 });
  return {
    devtools,
    panel,
    button,
    progress,
    expectExact,
    async startCapture({ frames = 1, fromReload = false } = {}) {
      await panel.getByRole('spinbutton', { name: 'Frames' }).fill(String(frames));
      await panel.getByRole('checkbox', { name: 'From reload' }).setChecked(fromReload);
      await button('Capture').click();
    },
    /** Waits for the capture, and saves it through the panel's own button. */
    async save(name = 'saved.gltape') {
      await expect(progress).toBeHidden({ timeout: 60_000 });
      await expectExact();
      const [download] = await Promise.all([devtools.waitForEvent('download'), button('Save').click()]);
      expect(download.suggestedFilename()).toMatch(/\.gltape$/);
      const file = test.info().outputPath(name);
      await download.saveAs(file);
      return file;
    },
  };
}

export const extensionId = (context: BrowserContext) => new URL(context.serviceWorkers()[0].url()).host;

/** No test can answer the browser's own prompt. A site that was allowed beforehand is granted on request, without one. */
export async function allowOnRequest(context: BrowserContext, ...hosts: string[]) {
  const settings = await context.newPage();
  await settings.goto('chrome://extensions');
  for (const host of hosts)
    await settings.evaluate(`chrome.developerPrivate.addHostPermission('${extensionId(context)}', '*://${host}/*')`);
  await settings.close();
}
