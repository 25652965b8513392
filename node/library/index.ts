// The package's main entry. docs/library.md describes it.
import type { Browser } from 'playwright-core';
import * as v from 'valibot';
import { toggle } from '../../questions/definition/kinds.ts';
import type { CaptureSource } from '../../questions/definition/question.ts';
import type { Checks } from '../check-options.ts';
import { checkOptions } from '../check-options.ts';
import { borrowedBrowser, type LendBrowser, sharedBrowser } from '../replay-host/shared-browser.ts';
import { captureFrom } from './capture.ts';
import type { LibraryCapture } from './library-capture.ts';
import { type RecordOptions, recordBytes } from './record.ts';

export type { LibraryCapture as Capture, RecordOptions };
export { openLibraryCapture as openCapture };

export interface OpenOptions {
  /** The browser's program, or a Playwright `Browser` that stays yours to close. Left out, it is found. */
  browser?: string | { newPage(): Promise<unknown> };
  /** Draws with SwiftShader even where there is a GPU, in a browser that gltape starts. */
  software?: boolean;
}

const OPEN_OPTIONS: Checks = {
  browser: {
    kind: {
      schema: v.custom((value) => typeof value === 'string' || 'newPage' in Object(value)),
      expects: "a program's path, or a Playwright browser",
    },
  },
  software: { kind: toggle },
};

/** So a script that never calls `close` still ends. */
const IDLE_MS = 5000;
const browsers = new Map<string, LendBrowser>();

function browserFor({ browser, software = false }: OpenOptions): LendBrowser {
  if (typeof browser === 'object') return borrowedBrowser(browser as Browser);
  const key = JSON.stringify([browser, software]);
  const lend = browsers.get(key) ?? sharedBrowser({ browser, software });
  browsers.set(key, lend);
  return lend;
}

/** Opens a `.gltape` file. A headless browser starts for the first question that needs a replay. */
async function openLibraryCapture(source: CaptureSource, options?: OpenOptions): Promise<LibraryCapture> {
  const lendBrowser = browserFor(checkOptions('openCapture()', options, OPEN_OPTIONS));
  return captureFrom(source, { lendBrowser, idleMs: IDLE_MS });
}

/** Records an address or an HTML file, as `gltape record` does, and opens the capture. */
export async function record(page: string, options?: RecordOptions): Promise<LibraryCapture> {
  const file = await recordBytes(page, options);
  return openLibraryCapture(file, { browser: options?.browser, software: options?.software });
}
