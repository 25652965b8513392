// The tab in which a page is recorded.
import type { Browser, BrowserContext, CDPSession, Page } from 'playwright-core';
import { closingInAnyCase } from '../browser/connect.ts';
import { CommandError } from '../command-error.ts';
import type { Before } from './before.ts';
import { attachToPage, openBlankPage, type TargetSession } from './sessions.ts';
import type { StorageState } from './storage-state.ts';

export interface TabSettings {
  viewport: { width: number; height: number };
  scale: number;
  storageState?: StorageState;
  before?: Before;
  ignoreHttpsErrors?: boolean;
  headed?: boolean;
  /** Set if the browser is the user's own. */
  connect?: string;
}

export interface Tab {
  session: TargetSession;
  /** Present where Playwright drives the tab too. */
  driven?: Page;
  /** Closes what was opened for it. */
  close(): Promise<unknown>;
}

export async function attachToDriven(root: CDPSession, driven: Page): Promise<TargetSession> {
  const own = await driven.context().newCDPSession(driven);
  const { targetInfo } = await own.send('Target.getTargetInfo').finally(() => own.detach());
  return attachToPage(root, targetInfo.targetId);
}

async function contextFor(
  browser: Browser,
  { viewport, scale, storageState, ...settings }: TabSettings,
): Promise<BrowserContext> {
  const options = { viewport, deviceScaleFactor: scale, storageState, ignoreHTTPSErrors: !!settings.ignoreHttpsErrors };
  return browser.newContext(options).catch((error) => {
    if (!storageState || !browser.isConnected()) throw error;
    throw new CommandError(
      'The browser refused the storage state. Each cookie needs a url, or a domain and a path, and each origin an address such as https://example.com.',
    );
  });
}

async function emulate(session: TargetSession, { viewport, scale }: TabSettings): Promise<void> {
  await session.send('Emulation.setDeviceMetricsOverride', { ...viewport, deviceScaleFactor: scale, mobile: false });
  await session.send('Emulation.setFocusEmulationEnabled', { enabled: true });
}

async function openDriven(browser: Browser, root: CDPSession, settings: TabSettings): Promise<Tab> {
  // A tab among the user's own has their logins. A given storage state must not mix with those.
  const isShared = !!settings.connect && !settings.storageState;
  const context = isShared ? browser.contexts()[0] : await contextFor(browser, settings);
  const driven = await context.newPage();
  const closeNow = (): Promise<unknown> => (isShared ? driven : context).close().catch(() => {});
  // A browser of gltape's own is closed whole.
  const close = settings.connect ? closingInAnyCase(browser, closeNow) : async () => void closeNow();
  try {
    const session = await attachToDriven(root, driven);
    if (isShared) await emulate(session, settings);
    return { session, driven, close };
  } catch (error) {
    await close();
    throw error;
  }
}

/** A dialog holds the page up. It is left to the user where there is one, and to a `before` that listens for it. */
function acceptDialogs({ session, driven }: Tab, { headed }: TabSettings): void {
  if (!driven) {
    session.on('Page.javascriptDialogOpening', () =>
      session.send('Page.handleJavaScriptDialog', { accept: true }).catch(() => {}),
    );
  }
  driven?.on('dialog', (dialog) => {
    const listeners = (driven as unknown as NodeJS.EventEmitter).listenerCount('dialog');
    if (!headed && listeners === 1) dialog.accept().catch(() => {});
  });
}

/** Playwright drives it only where an option needs that, since it attaches to every frame and worker too. */
export async function openTab(browser: Browser, root: CDPSession, settings: TabSettings): Promise<Tab> {
  const { storageState, before, headed, connect, ignoreHttpsErrors } = settings;
  const tab: Tab =
    storageState || before || headed || connect
      ? await openDriven(browser, root, settings)
      : { session: await openBlankPage(root), close: async () => {} };
  if (!tab.driven) await emulate(tab.session, settings);
  if (ignoreHttpsErrors) await tab.session.send('Security.setIgnoreCertificateErrors', { ignore: true });
  acceptDialogs(tab, settings);
  return tab;
}
