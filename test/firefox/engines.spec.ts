import { writeFile } from 'node:fs/promises';
import { relative } from 'node:path';
import { chromium, expect } from '@playwright/test';
import { openCapture } from '../../core/format/container/open.ts';
import chromeConfig from '../../playwright.config.ts';
import { runCommand } from '../support/command.ts';
import { test as base, bundleForPage, replay } from '../support/recorder-page.ts';
import { captureFromLoad, captureMidRun, expectSamePicture, openScene } from '../support/scenes.ts';
import { projectRoot } from '../support/server.ts';

/** `chrome` is Chromium beside the tests' own Firefox, with a page that replays. */
const test = base.extend({
  chrome: [
    async ({ origin }, use) => {
      const browser = await chromium.launch(chromeConfig.use.launchOptions);
      const replayer = await browser.newPage();
      await replayer.goto(`${origin}/plain.html`);
      await replayer.addScriptTag({ content: await bundleForPage('test/support/replay-entry.ts') });
      await use({ browser, replayer });
      await browser.close();
    },
    { scope: 'worker' },
  ],
});

async function recordScene(page, origin, scene) {
  const complaints = await openScene(page, `${origin}/test/fixtures/scenes/${scene}&width=160`, { fromLoad: true });
  const runs = [await captureFromLoad(page, 3), await captureMidRun(page, 2)];
  await page.close();
  expect(complaints).toEqual([]);
  return runs;
}

/** The same scene, and a verdict that is true to the pixels. */
async function expectAlike(replayer, run, recordedIn) {
  const replayed = await replay(replayer, run.file, { rewind: false, context: run.context });
  // A missing pixel would be off by NaN, which is beyond no limit.
  expect([replayed.width, replayed.height, replayed.pixels.length]).toEqual([run.width, run.height, run.pixels.length]);
  const offsets = Array.from({ length: run.width * run.height }, (_, pixel) =>
    Math.max(...[0, 1, 2, 3].map((n) => Math.abs(replayed.pixels[pixel * 4 + n] - run.pixels[pixel * 4 + n]))),
  );
  const beyond = (steps) => offsets.filter((offset) => offset > steps).length;
  const refused = replayed.errors.map(({ call, error }) => `${openCapture(run.file).call(call).fn.name} ${error}`);
  expect([...new Set(refused)]).toEqual([]);
  expect(beyond(32) / offsets.length, 'the share of pixels that look different').toBeLessThan(0.05);
  // The verdict also covers the frames before the last.
  expect(replayed.verdict).toBe(beyond(0) > 0 || replayed.mismatches.length > 0 ? 'differs' : 'exact');
  // Each run shows two frames or more. One that draws only to framebuffers has no picture.
  expect(replayed.compared.pictures).toBeGreaterThanOrEqual(2);
  if (beyond(0) === 0) return;
  expect(replayed.message).toContain(`It was recorded in ${recordedIn} on Linux`);
  expect(replayed.mismatches).toContainEqual(
    expect.objectContaining({ differingPixels: beyond(0), farPixels: beyond(2) }),
  );
}

const SCENES = ['three.html?', 'babylon.html?', 'pixi.html?', 'regl.html?'];

for (const scene of SCENES) {
  test(`${scene} from Firefox is exact there, and alike in Chrome`, async ({ page, origin, replayer, chrome }) => {
    for (const run of await recordScene(page, origin, scene)) {
      const replayed = await replay(replayer, run.file, { context: run.context });
      expect(replayed).toMatchObject({ verdict: 'exact', mismatches: [], obstacles: [], errors: [] });
      expectSamePicture(replayed, run);
      expectSamePicture({ ...replayed, pixels: replayed.pixelsAfterRewind }, run);
      await expectAlike(chrome.replayer, run, 'Firefox');
    }
  });

  test(`${scene} from Chrome is alike in Firefox`, async ({ origin, replayer, chrome }) => {
    for (const run of await recordScene(await chrome.browser.newPage(), origin, scene)) {
      await expectAlike(replayer, run, 'Chrome');
    }
  });
}

test("the viewer in Firefox and the command open each other's captures", async ({ page, browser, origin }, info) => {
  const [own, other] = ['firefox.gltape', 'chrome.gltape'].map((name) => info.outputPath(name));
  await writeFile(own, (await recordScene(page, origin, 'three.html?'))[1].file);
  const byCommand = await runCommand(['replay', own, '--verify', '--software']);
  expect(byCommand).toMatchObject({ code: 1, stdout: expect.stringContaining('It was recorded in Firefox on Linux') });
  expect((await runCommand(['record', `${origin}/examples/demo/`, '-o', other, '--software'])).code).toBe(0);

  const viewer = (await browser.newPage()).puppeteer;
  const faults = [];
  viewer.on('pageerror', ({ message }) => faults.push(message));
  const textOf = (selector) => viewer.evaluate((asked) => document.querySelector(asked)?.textContent, selector);
  for (const [file, verdict] of [
    [other, 'Replay is close'],
    [own, 'Replay is exact'],
  ]) {
    await viewer.goto(`${origin}/dist/viewer/?capture=/${relative(projectRoot, file)}`);
    await expect.poll(() => textOf('[aria-label="Replay verdict"]'), { timeout: 60_000 }).toContain(verdict);
  }
  const idsIn = (list) => viewer.$$eval(`${list} [role=tab]`, (tabs) => tabs.map(({ id }) => id));
  const show = async (id) => {
    await viewer.$eval(`#${id}`, (tab) => tab.click());
    await viewer.waitForSelector(`#${id}[aria-selected=true]`);
  };
  const places = [];
  for (const tab of await idsIn('[role=tablist][aria-label=Details]')) {
    await show(tab);
    const views = await idsIn('.view-tabs');
    places.push(...(views.length > 0 ? views : [tab]).map((id) => [tab, id]));
  }
  expect(places.length).toBeGreaterThanOrEqual(15);
  for (const [tab, id] of places) {
    await show(tab);
    await show(id);
    const view = `[role=tabpanel][aria-labelledby=${id}]`;
    await expect.poll(() => textOf(view), id).toMatch(/\w/);
    await expect.poll(() => viewer.$$eval('[aria-busy=true]', (busy) => busy.length), { timeout: 60_000 }).toBe(0);
    // A view that throws, or a replay that fails, says so itself and raises no error in the page.
    expect(await textOf(view), id).not.toContain('This view could not be shown');
    expect(await viewer.$('[role=alert]'), id).toBeNull();
  }
  expect(faults).toEqual([]);
});
