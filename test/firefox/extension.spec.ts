import { readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { test as base, expect } from '@playwright/test';
import { openCapture } from '../../core/format/container/open.ts';
import { runCommand } from '../support/command.ts';
import { ANIMATE, TRIANGLE, trianglePage } from '../support/pages.ts';
import { callsOf } from '../support/recorder-page.ts';
import { startServer } from '../support/server.ts';
import { makeZips } from '../support/zips.ts';
import { launchWithExtension } from './devtools.ts';

/** `firefox` has the store's zip installed. `site` serves `pages` under any of the test hosts. */
const test = base.extend({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
  firefox: async ({}, use, info) => {
    const firefox = await launchWithExtension(makeZips(info.outputPath()).firefox.path, info.outputPath('downloads'));
    await use(firefox);
    await firefox.browser.close();
  },
  // biome-ignore lint/correctness/noEmptyPattern: as above.
  site: async ({}, use) => {
    const pages = {};
    const server = await startServer(pages);
    await use({ pages, url: (host, path = '/') => `http://${host}:${server.port}${path}` });
    await server.close();
  },
});

const expectText = (view, text) => expect.poll(view.text, { timeout: 30_000 }).toContain(text);
const operate = (view, ...args) => expect.poll(() => view.operate(...args), `the control ${args[0]}`).toBe(true);

/** Captures and saves through the panel's own buttons. */
async function capture(panel, { frames = 1, fromReload = false } = {}) {
  await operate(panel, 'Frames', frames);
  await operate(panel, 'From reload', fromReload);
  await operate(panel, 'Capture');
  await expect.poll(() => panel.evaluate(() => !document.querySelector('[aria-label="Capture progress"]'))).toBe(true);
  await expectText(panel, 'Replay is exact');
  await operate(panel, 'Save');
  const folder = test.info().outputPath('downloads');
  await expect.poll(() => readdir(folder)).toEqual([expect.stringMatching(/\.gltape$/)]);
  const path = join(folder, (await readdir(folder))[0]);
  await expect.poll(async () => (await readFile(path)).length).toBeGreaterThan(0);
  const file = await readFile(path);
  await rm(path);
  return file;
}

const hasRecorder = (tab) =>
  Promise.all(tab.frames().map((frame) => frame.evaluate('globalThis.atStart'))).catch(() => []);
const PROBE = '<script>globalThis.atStart = "gltape" in globalThis</script>';

/** As the user does in Firefox's own prompt or settings. */
const changeAccess = (firefox, { url }, change, origins) =>
  firefox.inWindow(
    async ({ url, change, origins }) => {
      const { ExtensionPermissions } = ChromeUtils.importESModule(
        'resource://gre/modules/ExtensionPermissions.sys.mjs',
      );
      const { id, extension } = WebExtensionPolicy.getByURI(Services.io.newURI(url));
      await ExtensionPermissions[change](id, { permissions: [], origins }, extension);
    },
    { url, change, origins },
  );

test('a site is turned on, and captured with its frame, in mid-run and from reload', async ({ firefox, site }) => {
  const { tab } = firefox;
  site.pages['/'] = `${trianglePage(ANIMATE)}${PROBE}<iframe src="${site.url('widget.test', '/frame.html')}"></iframe>`;
  site.pages['/frame.html'] = {
    body: trianglePage(ANIMATE).replace('width: 32', 'width: 24') + PROBE,
    headers: { 'content-security-policy': "default-src 'none'; script-src 'unsafe-inline'" },
  };
  await tab.goto(site.url('shop.test'));
  expect(await hasRecorder(tab)).toEqual([false, false]);

  const panel = await firefox.openPanel();
  await operate(panel, 'Turn on and reload');
  await expectText(panel, 'asks for access to a site only from its toolbar');
  await changeAccess(firefox, panel, 'add', ['*://shop.test/*', '*://widget.test/*']);
  await operate(await firefox.openPopup(panel.url), 'Turn on and reload');
  await expect.poll(() => hasRecorder(tab)).toEqual([true, true]);
  await expectText(panel, '24×16');
  for (const fromReload of [false, true]) {
    const file = await capture(panel, { frames: 2, fromReload });
    const { contexts, notes, frameEnds } = openCapture(file).manifest;
    expect([contexts.map(({ width }) => width), frameEnds.length, notes]).toEqual([[32, 24], 2, []]);
    expect(callsOf(file).filter(({ name }) => name === 'linkProgram')).toHaveLength(fromReload ? 2 : 0);
  }

  const popup = await firefox.openPopup(panel.url);
  await expectText(popup, 'On for shop.test');
  await operate(popup, 'Turn off');
  await expectText(panel, 'Turn on and reload');
  await tab.reload();
  expect(await hasRecorder(tab)).toEqual([false, false]);
});

test('three.js on localhost is captured with stacks, and the command reads the file', async ({
  firefox,
  site,
}, info) => {
  const panel = await firefox.openPanel();
  await expectText(panel, 'The browser lets no extension run on this page');
  await firefox.tab.goto(site.url('localhost', '/examples/demo/'));
  await expectText(panel, 'WebGL 2');
  await operate(panel, 'Stacks', true);
  const path = info.outputPath('demo.gltape');
  await writeFile(path, await capture(panel));
  await operate(panel, 'Previous draw');
  await expectText(panel, 'vertices as TRIANGLES');
  await expectText(panel, 'sun shadow map');
  const { stdout, code } = await runCommand(['replay', path, '--software', '--json']);
  expect([code, JSON.parse(stdout)]).toMatchObject([0, { errors: [], compared: { pictures: 1 } }]);
});

test('the panel says that a worker is out of reach, and when access to sites is withheld', async ({
  firefox,
  site,
}) => {
  site.pages['/worker.js'] = `onmessage = ({ data }) => { globalThis.offscreen = data; ${TRIANGLE} ${ANIMATE} };`;
  site.pages['/'] = trianglePage(`${ANIMATE}
    const sent = document.body.appendChild(document.createElement('canvas')).transferControlToOffscreen();
    (globalThis.worker = new Worker('/worker.js')).postMessage(sent, [sent]);`);
  const panel = await firefox.openPanel();
  await firefox.tab.goto(site.url('localhost'));
  await expectText(panel, 'This browser gives extensions no way into a worker. Load recorder.js in the worker');
  expect(await panel.operate('Record workers and reload')).toBe(false);
  expect(openCapture(await capture(panel)).manifest.notes).toMatchObject([
    { message: expect.stringMatching(/worker\.js has a canvas, and is left out/) },
  ]);

  await changeAccess(firefox, panel, 'remove', ['*://localhost/*', '*://*.localhost/*']);
  await expectText(await firefox.openPopup(panel.url), 'Off for localhost');
});
