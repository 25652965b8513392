import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { BrowserContext, BrowserType } from 'playwright-core';
import { headlessEnvironment } from '../../node/browser/flags.ts';
import { startBrowser } from '../../node/browser/launch.ts';
import { loadChromium } from '../../node/browser/playwright.ts';

const EXTENSION = fileURLToPath(new URL('../../dist/extension', import.meta.url));

export interface ExtensionBrowserOptions {
  /** A folder for the browser's profile. */
  profile: string;
  /** DevTools settings by name, such as `currentDockState`. */
  devtools?: Record<string, unknown>;
  software?: boolean;
  launch?: Parameters<BrowserType['launchPersistentContext']>[1];
}

async function seedDevToolsSettings(profile: string, settings: Record<string, unknown>): Promise<void> {
  const preferences = Object.fromEntries(
    Object.entries(settings).map(([name, value]) => [name, JSON.stringify(value)]),
  );
  await mkdir(join(profile, 'Default'), { recursive: true });
  await writeFile(join(profile, 'Default/Preferences'), JSON.stringify({ devtools: { preferences } }));
}

/** Starts a browser with the built extension, and waits until that has the recorder ready for localhost. */
export async function launchWithExtension(options: ExtensionBrowserOptions): Promise<BrowserContext> {
  const { profile, devtools = {}, software, launch } = options;
  // Without this, a DevTools window is no page to Playwright.
  process.env.PW_CHROMIUM_ATTACH_TO_OTHER = '1';
  await seedDevToolsSettings(profile, devtools);
  const context = await startBrowser({ software, draftExtensions: false }, (base) =>
    loadChromium().launchPersistentContext(profile, {
      ...base,
      env: launch?.headless === false ? process.env : headlessEnvironment({ software }),
      viewport: null,
      colorScheme: null,
      ignoreDefaultArgs: ['--disable-extensions'],
      ...launch,
      args: [...base.args, '--enable-unsafe-extension-debugging', ...(launch?.args ?? [])],
    }),
  );
  try {
    // Google Chrome ignores --load-extension; this works there too.
    const session = await context.browser()?.newBrowserCDPSession();
    const { id } = (await session?.send('Extensions.loadUnpacked', { path: EXTENSION })) ?? {};
    const isOurs = (worker: { url(): string }): boolean => worker.url().startsWith(`chrome-extension://${id}/`);
    const worker = context.serviceWorkers().find(isOurs) ?? (await context.waitForEvent('serviceworker', isOurs));
    await worker.evaluate(`(async () => {
      while (!(await globalThis.chrome?.scripting?.getRegisteredContentScripts())?.length) {
        await new Promise((resolve) => setTimeout(resolve, 20));
      }
    })()`);
    return context;
  } catch (error) {
    await context.close();
    throw error;
  }
}
