// Playwright drives only a Firefox of its own make. These fixtures put the stock one, through Puppeteer, behind as much
// of Playwright's page as the recorder's specs use, so that those run in both browsers.
import { readFile } from 'node:fs/promises';
import { test as base } from '@playwright/test';
import { launchFirefox } from './launch.ts';

/** Runs on both sides. JSON, with typed arrays and the values that JSON lacks. */
function createCodec() {
  const toText = (bytes) => bytes.toBase64?.() ?? Buffer.from(bytes).toString('base64');
  const toBytes = (text) => Uint8Array.fromBase64?.(text) ?? new Uint8Array(Buffer.from(text, 'base64'));
  function pack(value) {
    if (ArrayBuffer.isView(value)) {
      return {
        $array: value[Symbol.toStringTag],
        text: toText(new Uint8Array(value.buffer, value.byteOffset, value.byteLength)),
      };
    }
    if (value === undefined) return { $undefined: true };
    if (typeof value === 'number' && !Number.isFinite(value)) return { $number: String(value) };
    if (typeof value !== 'object' || value === null) return value;
    return Array.isArray(value) ? Array.from(value, pack) : mapValues(value, pack);
  }
  function unpack(value) {
    if (typeof value !== 'object' || value === null) return value;
    if (value.$array) return new globalThis[value.$array](toBytes(value.text).buffer);
    if (value.$undefined) return undefined;
    if (value.$number) return Number(value.$number);
    return Array.isArray(value) ? value.map(unpack) : mapValues(value, unpack);
  }
  const mapValues = (object, change) =>
    Object.fromEntries(Object.entries(object).map(([key, each]) => [key, change(each)]));
  return { write: (value) => JSON.stringify(pack(value)), read: (text) => unpack(JSON.parse(text)) };
}
const codec = createCodec();
const writeInPage = new Function('value', `return (${createCodec})().write(value)`);

async function openPage(firefox) {
  // Only the front tab of a window gets animation frames.
  const page = await firefox.newPage({ type: 'window' });
  return {
    puppeteer: page,
    goto: (url) => page.goto(url),
    reload: () => page.reload(),
    close: () => page.isClosed() || page.close(),
    on: (event, listener) => page.on(event, listener),
    addScriptTag: (script) => page.addScriptTag(script),
    addInitScript: async (script) =>
      page.evaluateOnNewDocument(script.path ? await readFile(script.path, 'utf8') : script),
    async evaluate(script, argument) {
      const call = `(${script})((${createCodec})().read(${JSON.stringify(codec.write(argument))}))`;
      const result = await page.evaluateHandle(typeof script === 'string' ? script : call);
      return codec.read(await page.evaluate(writeInPage, result));
    },
  };
}

export const test = base.extend({
  browser: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern
    async ({}, use) => {
      const firefox = await launchFirefox();
      await use({ newPage: () => openPage(firefox) });
      await firefox.close();
    },
    { scope: 'worker' },
  ],
  page: async ({ browser }, use) => {
    const page = await browser.newPage();
    await use(page);
    await page.close();
  },
});
