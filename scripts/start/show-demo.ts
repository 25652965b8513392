import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { BrowserContext } from 'playwright-core';
import { reasonOf } from '../../node/command-error.ts';
import { sendFromFolder } from '../../node/server/files.ts';
import { listenOnLoopback } from '../../node/server/loopback.ts';
import { launchWithExtension } from './extension-browser.ts';
import { openPanel } from './open-panel.ts';

const SERVED_FOLDERS = ['/examples/', '/node_modules/three/'];

/** DevTools at the bottom, with room for the panel. */
export const DEMO_LAYOUT = {
  currentDockState: 'bottom',
  'current-dock-state': 'bottom',
  'inspector-view.split-view-state': { horizontal: { size: 500 } },
  'disable-locale-info-bar': true,
};

/** Undoes what Playwright does for tests: it would hide saved files, and answer the pages' dialogs. */
async function handToUser(context: BrowserContext): Promise<void> {
  context.on('dialog', () => {});
  const session = await context.browser()?.newBrowserCDPSession();
  await session?.send('Browser.setDownloadBehavior', { behavior: 'default' });
}

async function showUntilClosed(context: BrowserContext, url: string): Promise<void> {
  const closed = new Promise((resolve) => context.once('close', resolve));
  try {
    const [page] = context.pages();
    await handToUser(context);
    await page.goto(url);
    await openPanel(page);
    console.log(`The demo is open at ${url}. Press Capture in the WebGL panel; close the browser to stop.`);
    console.log(`More examples are at ${new URL('..', url)}.`);
  } catch (error) {
    console.error(`The panel did not open (${reasonOf(error)}). Open DevTools on ${url} and choose WebGL.`);
  }
  await closed;
}

export function serveExamples(root: string): ReturnType<typeof listenOnLoopback> {
  return listenOnLoopback(
    async (path, response) => {
      const folder = SERVED_FOLDERS.find((start) => path.startsWith(start));
      return folder !== undefined && sendFromFolder(response, join(root, folder), path.slice(folder.length - 1));
    },
    { hosts: ['localhost'] },
  );
}

/** Opens a browser window on the demo, with the panel showing. Rejects when there can be no window. */
export async function showDemo(root: string): Promise<void> {
  const server = await serveExamples(root);
  const profile = await mkdtemp(join(tmpdir(), 'gltape-demo-'));
  let context: BrowserContext | undefined;
  const stop = (): unknown => context?.close() ?? process.exit(130);
  process.on('SIGINT', stop);
  try {
    // One of the examples needs a draft extension.
    const args = ['--window-size=1360,960', '--enable-webgl-draft-extensions'];
    const launch = { headless: false, handleSIGINT: false, args };
    context = await launchWithExtension({ profile, devtools: DEMO_LAYOUT, launch });
    await showUntilClosed(context, `${server.origin}/examples/demo/`);
  } finally {
    process.off('SIGINT', stop);
    await server.close();
    await rm(profile, { recursive: true, force: true, maxRetries: 5 });
  }
}
