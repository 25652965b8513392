import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { chromium, expect, test as inChromium } from '@playwright/test';
import { openCapture } from '../../core/format/container/open.ts';
import { bundleScript } from '../../scripts/build/bundle.ts';
import { launchOptionsFor } from './drivers.ts';
import { projectRoot, startServer } from './server.ts';

const base = process.env.GLTAPE_TEST_FIREFOX ? (await import(process.env.GLTAPE_TEST_FIREFOX)).test : inChromium;

const KIT = '<script src="/test/fixtures/gl-kit.js"></script>';
const RECORDER = '<script src="/dist/recorder.js"></script>';
const PAGES = {
  '/plain.html': `<!doctype html><body>${KIT}`,
  '/hooked.html': `<!doctype html><body>${RECORDER}${KIT}`,
  '/strict.html': {
    body: `<!doctype html><body>${RECORDER}${KIT}`,
    headers: {
      'content-security-policy':
        "default-src 'none'; script-src 'self'; require-trusted-types-for 'script'; trusted-types 'none'",
    },
  },
};

/** Bundles a script of the tests' own, and gives its text. */
export async function bundleForPage(entry) {
  const folder = await mkdtemp(join(tmpdir(), 'gltape-test-'));
  try {
    await bundleScript(join(projectRoot, entry), join(folder, 'bundle.js'));
    return await readFile(join(folder, 'bundle.js'), 'utf8');
  } finally {
    await rm(folder, { recursive: true });
  }
}

async function openPage(browser, address) {
  const page = await browser.newPage();
  await page.goto(address);
  return page;
}

let replayScript: Promise<string> | undefined;

async function openReplayer(browser, origin) {
  const page = await openPage(browser, `${origin}/plain.html`);
  replayScript ??= bundleForPage('test/support/replay-entry.ts');
  await page.addScriptTag({ content: await replayScript });
  return page;
}

/** Runs `use` with the pages that `test` gives, in a browser of its own on one driver. */
export async function withPagesOn(driver, origin, use) {
  const browser = await chromium.launch(launchOptionsFor(driver));
  try {
    return await use({
      hooked: await openPage(browser, `${origin}/hooked.html`),
      plain: await openPage(browser, `${origin}/plain.html`),
      replayer: await openReplayer(browser, origin),
    });
  } finally {
    await browser.close();
  }
}

/**
 * `hooked` is an empty page with the recorder, and `plain` one without; both have `kit`. `replayer` is a page that
 * has the replayer and no recorder.
 */
export const test = base.extend({
  origin: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern
    async ({}, use) => {
      const server = await startServer(PAGES);
      await use(server.origin);
      await server.close();
    },
    { scope: 'worker' },
  ],
  replayer: [
    async ({ browser, origin }, use) => {
      const page = await openReplayer(browser, origin);
      await use(page);
      await page.close();
    },
    { scope: 'worker' },
  ],
  hooked: async ({ page, origin }, use) => {
    const faults = [];
    page.on('pageerror', (error) => faults.push(error));
    await page.goto(`${origin}/hooked.html`);
    await use(page);
    expect(faults).toEqual([]);
  },
  plain: async ({ browser, origin }, use) => {
    const page = await openPage(browser, `${origin}/plain.html`);
    await use(page);
    await page.close();
  },
});

export function callsOf(file) {
  const capture = openCapture(file);
  return Array.from({ length: capture.callCount }, (_, index) => capture.call(index)).map((call) => ({
    ...call,
    name: call.fn.name,
  }));
}

/** Verifies a file, and gives the last picture of one of its contexts too. */
export function replay(replayer, file, { rewind = true, context = 0, call = undefined } = {}) {
  return replayer.evaluate(
    async ([bytes, rewind, context, call]) => {
      const service = createReplayService();
      await service.open(bytes);
      const last = call ?? openCapture(bytes).callCount - 1;
      const verification = await service.verify();
      const picture = await service.pictureAt(last, context);
      if (rewind) await service.prepareSeeking();
      if (rewind) await service.pictureAt(-1, context);
      const again = rewind ? await service.pictureAt(last, context) : undefined;
      await service.close();
      return { ...verification, ...picture, pixelsAfterRewind: again?.pixels };
    },
    [file, rewind, context, call],
  );
}

/** Expects the page's own pixels, which must not be all alike, from a first replay and after a rewind. */
export async function expectExact(replayer, { file, pixels }, { notes = [], ...where } = {}) {
  const result = await replay(replayer, file, where);
  // docs/install.md names this limit. The pixels have to match in spite of it.
  const isKnown = (message) => process.env.GLTAPE_TEST_FIREFOX && message.includes('canvas that has no stencil');
  const messages = openCapture(file).manifest.notes.map(({ message }) => message);
  expect(messages.filter((message) => !isKnown(message))).toEqual(notes.map((note) => expect.stringMatching(note)));
  expect([...result.mismatches, ...result.obstacles]).toEqual([]);
  expect(result.verdict).toBe('exact');
  if (!pixels) return result;
  const expected = Buffer.from(pixels);
  expect(new Set(new Uint32Array(Uint8Array.from(pixels).buffer)).size).toBeGreaterThan(1);
  expect(expected.equals(result.pixels), 'the same pixels').toBe(true);
  expect(expected.equals(result.pixelsAfterRewind), 'the same pixels after a rewind').toBe(true);
  return result;
}
