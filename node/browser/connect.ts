import type { Browser } from 'playwright-core';
import { cached } from '../../core/collections/cached.ts';
import { unlessAborted } from '../../replay/service/task.ts';
import { cleanUps } from '../clean-ups.ts';
import { CommandError, reasonOf } from '../command-error.ts';
import { currentAsker } from '../watching.ts';
import { loadChromium } from './playwright.ts';

/** Time for the user to allow it, where Chrome asks. */
const CONNECTING_MS = 30_000;

const tabs = new WeakMap<Browser, Set<() => Promise<unknown>>>();

const tabsOf = (browser: Browser): Set<() => Promise<unknown>> => cached(tabs, browser, () => new Set());

/** Gives `close` back. It also runs if the work in the user's browser is cancelled, or this process is told to end. */
export function closingInAnyCase(browser: Browser, close: () => Promise<unknown>): () => Promise<unknown> {
  const lists = [tabsOf(browser), cleanUps];
  const closeOnce = (): Promise<unknown> =>
    close().finally(() => {
      for (const list of lists) list.delete(closeOnce);
    });
  for (const list of lists) list.add(closeOnce);
  return closeOnce;
}

/** It may be typed as a port alone, or with no scheme. */
function endpointOf(typed: string): string {
  const text = typed.trim();
  const address = /^:?\d+$/.test(text)
    ? `http://localhost:${text.replace(':', '')}`
    : text.includes('://')
      ? text
      : `http://${text}`;
  if (URL.canParse(address) && /^(https?|wss?):/i.test(address)) return address;
  throw new CommandError(`${text} is no address for --connect, such as localhost:9222.`);
}

/** Runs `use` with a browser that someone else has started. Its settings, tabs and dialogs are left alone. */
export async function withConnection<Result>(
  typed: string,
  use: (browser: Browser) => Promise<Result>,
): Promise<Result> {
  const endpoint = endpointOf(typed);
  const browser = await loadChromium()
    .connectOverCDP(endpoint, { noDefaults: true, timeout: CONNECTING_MS })
    .catch((error) => {
      throw new CommandError(
        `No Chrome answers at ${new URL(endpoint).host} (${reasonOf(error)}). Start it with --remote-debugging-port=9222 and a --user-data-dir of its own.`,
      );
    });
  // With no listener, Playwright would dismiss the dialogs of the user's other tabs.
  for (const context of browser.contexts()) context.on('dialog', () => {});
  try {
    return await unlessAborted(use(browser), currentAsker().signal);
  } finally {
    await Promise.allSettled([...tabsOf(browser)].map((close) => close()));
    await browser.close();
  }
}
