import type { Browser } from 'playwright-core';
import { type BrowserOptions, launchBrowser } from '../browser/launch.ts';

/** Gives a browser to replay in, and a function to call when it is no longer needed. One that `isStuck` is not lent again. */
export type LendBrowser = () => Promise<{ browser: Browser; release(isStuck?: boolean): Promise<void> }>;

/** One browser for all who ask. It starts for the first, and ends with the last unless it is `kept`. */
export function sharedBrowser({ browser, software }: BrowserOptions, { kept = false } = {}): LendBrowser {
  let current: { started: Promise<Browser>; users: number } | undefined;
  const forget = (shared: typeof current): void => {
    if (current === shared) current = undefined;
  };
  const start = (): NonNullable<typeof current> => {
    const shared = {
      started: launchBrowser({ browser, software, draftExtensions: true, replaysOnly: true }),
      users: 0,
    };
    shared.started.then(
      (started) => started.once('disconnected', () => forget(shared)),
      () => forget(shared),
    );
    return shared;
  };
  return async () => {
    current ??= start();
    const shared = current;
    shared.users++;
    const started = await shared.started;
    const release = async (isStuck = false): Promise<void> => {
      if (isStuck) forget(shared);
      if (--shared.users > 0 || (kept && current === shared)) return;
      forget(shared);
      await started.close();
    };
    return { browser: started, release };
  };
}

/** A browser that is someone else's to close. */
export const borrowedBrowser =
  (browser: Browser): LendBrowser =>
  async () => ({ browser, release: async () => {} });
