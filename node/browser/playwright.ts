import { createRequire } from 'node:module';
import type { BrowserType } from 'playwright-core';

/** Loaded on demand: it takes longer than the whole of a command that needs no browser. */
export function loadChromium(): BrowserType {
  return createRequire(import.meta.url)('playwright-core').chromium;
}
