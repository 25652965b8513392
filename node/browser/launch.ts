import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import type { Browser, LaunchOptions } from 'playwright-core';
import { unlessAborted } from '../../replay/service/task.ts';
import { CommandError, reasonOf } from '../command-error.ts';
import { tell } from '../output/terminal.ts';
import { currentAsker, uncounted } from '../watching.ts';
import { flagDisabling } from './features.ts';
import { listBrowsers, noBrowser } from './find.ts';
import { type GraphicsOptions, graphicsFlags, hasDisplay, headlessEnvironment, linuxGpuDevice } from './flags.ts';
import { type Graphics, launchOnLinuxGpu } from './linux-gpu.ts';
import { loadChromium } from './playwright.ts';
import { TemporaryFolders } from './temporary-folders.ts';

export interface BrowserOptions extends GraphicsOptions {
  browser?: string;
  /** Chromium's features to turn off, besides those that Playwright does. */
  disabledFeatures?: string[];
  headed?: boolean;
  /** The user's own flags. */
  browserArg?: string[];
}

/** Chromium puts a socket in its temporary folder, and a socket's path has a limit. */
const LONGEST_FOLDER = 55;
const CLOSING_MS = 1500;

/** Chromium asks Google for accounts and components in spite of Playwright's flags. These addresses name no host. */
const NO_REQUESTS_OF_ITS_OWN = [
  '--component-updater=url-source=data:',
  `--gaia-config-contents=${JSON.stringify({ urls: { list_accounts_url: { url: 'data:,' } } })}`,
];

function startFailure(path: string, error: unknown): string {
  const library = /error while loading shared libraries: ([^:]+)/.exec(String(error))?.[1];
  return `The browser ${path} did not start as Chromium does: ${library ? `it needs ${library}` : reasonOf(error)}.`;
}

/** Starts the first browser that does start, in its sandbox unless the machine allows none, as for root and in most containers. */
export async function startBrowser<Started>(
  options: BrowserOptions,
  start: (launch: LaunchOptions & { args: string[] }) => Promise<Started>,
): Promise<Started> {
  const { browser, disabledFeatures = [], browserArg = [] } = options;
  const paths = listBrowsers(browser);
  if (paths.length === 0) throw noBrowser();
  const disabled = browserArg.flatMap((flag) => /^--disable-features=(.*)/.exec(flag)?.[1].split(',') ?? []);
  const args = [...graphicsFlags(options), ...browserArg, await flagDisabling([...disabledFeatures, ...disabled])];
  const failures: string[] = [];
  for (const executablePath of paths) {
    const launch = { executablePath, args, timeout: 60_000 };
    try {
      return await start({ ...launch, chromiumSandbox: process.getuid?.() !== 0 }).catch((error: Error) => {
        if (!/sandboxing failed|No usable sandbox|namespace/i.test(error.message)) throw error;
        return start({ ...launch, chromiumSandbox: false });
      });
    } catch (error) {
      failures.push(startFailure(executablePath, error));
    }
  }
  throw new CommandError(failures.join(' '));
}

/** Playwright makes the profile's folder, and does not tell where. */
async function profileOf(browser: Browser): Promise<string | undefined> {
  const session = await browser.newBrowserCDPSession();
  const { commandLine } = await session.send('SystemInfo.getInfo').finally(() => session.detach());
  const name = /playwright_chromiumdev_profile-\w+/.exec(commandLine)?.[0];
  return name && join(tmpdir(), name);
}

async function launchWith(options: BrowserOptions, { flags, env }: Graphics): Promise<Browser> {
  const folders = new TemporaryFolders();
  try {
    const folder = folders.make();
    const browser = await startBrowser(options, (launch) =>
      loadChromium().launch({
        ...launch,
        args: [...launch.args, ...NO_REQUESTS_OF_ITS_OWN, ...flags],
        env: folder.length <= LONGEST_FOLDER ? { ...env, TMPDIR: folder } : env,
        artifactsDir: folder,
        headless: !options.headed,
        // A signal is the program's to handle. Playwright would close the browser and let the program go on.
        ...{ handleSIGINT: false, handleSIGTERM: false, handleSIGHUP: false },
      }),
    );
    browser.once('disconnected', () => folders.remove());
    profileOf(browser).then(
      (profile) => profile && folders.adopt(profile),
      () => {},
    );
    return browser;
  } catch (error) {
    folders.remove();
    throw error;
  }
}

export async function launchBrowser(options: BrowserOptions): Promise<Browser> {
  if (options.headed) {
    if (!hasDisplay())
      throw new CommandError('--headed needs a display, and there is none. Use --before or --connect.');
    return launchWith(options, { flags: [], env: process.env });
  }
  const device = options.software ? undefined : linuxGpuDevice();
  if (!device) return launchWith(options, { flags: [], env: headlessEnvironment(options) });
  return launchOnLinuxGpu(device, (graphics) => launchWith(options, graphics), tell);
}

/** Runs `use` with a browser of its own, and closes the browser whatever happens. */
export async function withBrowser<Result>(
  options: BrowserOptions,
  use: (browser: Browser) => Promise<Result>,
): Promise<Result> {
  const browser = await uncounted(launchBrowser(options));
  const ended = (): CommandError => new CommandError('The browser ended before its work was done.');
  try {
    const result = await unlessAborted(use(browser), currentAsker().signal);
    // What a page had drawn by then would otherwise pass for all that it drew.
    if (!browser.isConnected()) throw ended();
    return result;
  } catch (error) {
    throw browser.isConnected() ? error : ended();
  } finally {
    // A hung GPU holds this up for half a minute, after which Playwright kills the browser.
    await Promise.race([browser.close(), pause(CLOSING_MS, undefined, { ref: false })]);
  }
}
