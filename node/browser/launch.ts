import type { Browser, LaunchOptions } from 'playwright-core';
import { unlessAborted } from '../../replay/service/task.ts';
import { CommandError, reasonOf } from '../command-error.ts';
import { currentAsker, uncounted } from '../watching.ts';
import { findBrowser } from './find.ts';
import { type GraphicsOptions, graphicsFlags, headlessEnvironment } from './flags.ts';
import { loadChromium } from './playwright.ts';

export interface BrowserOptions extends GraphicsOptions {
  browser?: string;
  flags?: string[];
}

/** Starts the browser in its sandbox, unless the machine allows none, as for root and in most containers. */
export async function startBrowser<Started>(
  options: BrowserOptions,
  start: (launch: LaunchOptions & { args: string[] }) => Promise<Started>,
): Promise<Started> {
  const args = [...graphicsFlags(options), ...(options.flags ?? [])];
  const launch = { executablePath: findBrowser(options.browser), args, timeout: 60_000 };
  try {
    return await start({ ...launch, chromiumSandbox: process.getuid?.() !== 0 }).catch((error: Error) => {
      if (!/sandboxing failed|No usable sandbox|namespace/i.test(error.message)) throw error;
      return start({ ...launch, chromiumSandbox: false });
    });
  } catch (error) {
    const library = /error while loading shared libraries: ([^:]+)/.exec(String(error))?.[1];
    const reason = library ? `it needs ${library}` : reasonOf(error);
    throw new CommandError(`The browser ${launch.executablePath} did not start as Chromium does: ${reason}.`);
  }
}

export function launchBrowser(options: BrowserOptions): Promise<Browser> {
  const env = headlessEnvironment(options);
  return startBrowser(options, (launch) => loadChromium().launch({ ...launch, env }));
}

/** Runs `use` with a headless browser, and closes the browser whatever happens. */
export async function withBrowser<Result>(
  options: BrowserOptions,
  use: (browser: Browser) => Promise<Result>,
): Promise<Result> {
  const browser = await uncounted(launchBrowser(options));
  try {
    return await unlessAborted(use(browser), currentAsker().signal);
  } catch (error) {
    throw browser.isConnected() ? error : new CommandError('The browser ended before its work was done.');
  } finally {
    await browser.close();
  }
}
