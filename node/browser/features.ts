import { loadChromium } from './playwright.ts';

/** Each window loads these two pages of the browser's own, which takes more time than all the rest of its start. */
const ADDRESS_BAR_PAGES = ['WebUIOmniboxPopup', 'WebUIOmniboxAimPopup'];

let disabledByPlaywright: Promise<string[]> | undefined;

/** Playwright shows its flags only in the log of a launch that fails, as that of Node does at once. */
async function askPlaywright(): Promise<string[]> {
  const signals = { handleSIGINT: false, handleSIGTERM: false, handleSIGHUP: false };
  const log = await loadChromium()
    .launch({ executablePath: process.execPath, ...signals })
    .then((browser) => browser.close(), String);
  return /--disable-features=(\S+)/.exec(log ?? '')?.[1].split(',') ?? [];
}

/** Chromium reads only the last such flag, so this one has Playwright's features too. */
export async function flagDisabling(features: string[] = []): Promise<string> {
  disabledByPlaywright ??= askPlaywright();
  return `--disable-features=${[...new Set([...(await disabledByPlaywright), ...ADDRESS_BAR_PAGES, ...features])].join(',')}`;
}
