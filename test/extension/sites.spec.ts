import { expect, type Frame, type Page } from '@playwright/test';
import { BRIDGE_EVENTS } from '../../control/extension-messages.ts';
import { commandJson } from '../support/command.ts';
import { trianglePage } from '../support/pages.ts';
import { allowOnRequest, drivePanel, extensionId, test } from './fixtures.ts';

/** What the page's first script sees. A fresh iframe would be hooked too, so the test is the function's source. */
const PROBE = `<script>
  globalThis.atStart = {
    global: 'gltape' in globalThis,
    hooked: [WebGL2RenderingContext.prototype.drawArrays, HTMLCanvasElement.prototype.getContext]
      .some((method) => !Function.prototype.toString.call(method).includes('[native code]')),
  };
</script>`;
const ON = { global: true, hooked: true };
const OFF = { global: false, hooked: false };

const atStart = (frame: Page | Frame) => frame.evaluate('globalThis.atStart').catch(() => undefined);

test('a site is off until its button is pressed, which also covers its frames', async ({ tab, site }) => {
  site.pages['/'] = `${PROBE}<iframe src="${site.url('widget.test', '/widget.html')}"></iframe>`;
  site.pages['/widget.html'] = trianglePage('setInterval(draw, 50);').replace('<body>', `<body>${PROBE}`);
  await allowOnRequest(tab.context(), 'shop.test', 'widget.test');
  await tab.goto(site.url('shop.test'));
  expect(await Promise.all(tab.frames().map(atStart))).toEqual([OFF, OFF]);

  const { panel, button, save } = await drivePanel(tab);
  await button('Turn on and reload').click();
  await expect.poll(() => Promise.all(tab.frames().map(atStart))).toEqual([ON, ON]);
  await expect(panel.getByRole('region', { name: 'WebGL 2 context 0' })).toBeVisible();
  await button('Capture').click();
  expect((await commandJson('info', await save())).page.url).toBe(site.url('widget.test', '/widget.html'));

  const other = await tab.context().newPage();
  await other.goto(site.url('widget.test', '/widget.html'));
  expect(await atStart(other), 'the embedded site by itself').toEqual(OFF);
  await other.goto(site.url('shop.test', '/widget.html'));
  expect(await atStart(other), 'another tab of the site').toEqual(ON);
});

const accessOf = async (tab: Page) =>
  (
    await tab
      .context()
      .serviceWorkers()[0]
      .evaluate<string[]>('chrome.permissions.getAll().then(({ origins }) => origins)')
  ).filter((origin) => !/localhost|127\.0\.0\.1|::1/.test(origin));

test('it has access to no other site until it asks, as for the frames of a page that is on', async ({ tab, site }) => {
  site.pages['/'] = `${PROBE}<iframe src="${site.url('widget.test', '/widget.html')}"></iframe>`;
  site.pages['/widget.html'] = PROBE;
  await tab.goto(site.url('localhost'));
  const { panel, button } = await drivePanel(tab);
  const closed = panel.getByRole('region', { name: 'Frames that are not recorded' });
  await expect(closed).toContainText('frames from widget.test');
  await tab.reload();
  expect([await accessOf(tab), await Promise.all(tab.frames().map(atStart))]).toEqual([[], [ON, OFF]]);

  await allowOnRequest(tab.context(), 'widget.test');
  await button('Allow them and reload').click();
  await expect.poll(() => Promise.all(tab.frames().map(atStart))).toEqual([ON, ON]);
  await expect(closed).toBeHidden();
  expect(await accessOf(tab)).toEqual(['*://widget.test/*']);
});

test('loopback is on by default, and each of its names can be turned off', { tag: '@long' }, async ({ tab, site }) => {
  site.pages['/'] = PROBE;
  const seenAt = async (host: string) => {
    await tab.goto(site.url(host));
    return atStart(tab);
  };
  for (const host of ['127.0.0.1', 'app.localhost', 'localhost']) expect(await seenAt(host)).toEqual(ON);

  const { button } = await drivePanel(tab);
  await button('Turn off').click();
  await expect(button('Turn on and reload')).toBeVisible();
  expect(await seenAt('app.localhost')).toEqual(ON);
  expect(await seenAt('localhost')).toEqual(OFF);

  await button('Turn on and reload').click();
  await expect.poll(() => atStart(tab)).toEqual(ON);
});

test('the popup turns the active tab on and off', async ({ tab, site }) => {
  site.pages['/'] = PROBE;
  await allowOnRequest(tab.context(), 'shop.test');
  await tab.goto(site.url('shop.test'));
  const context = tab.context();
  const popup = await context.newPage();
  await tab.bringToFront();
  await popup.goto(`chrome-extension://${extensionId(context)}/popup.html`);
  await expect(popup.getByRole('status')).toContainText('Off for shop.test');
  await popup.getByRole('button', { name: 'Turn on and reload' }).press('Enter');
  await expect.poll(() => atStart(tab)).toEqual(ON);
  await popup.getByRole('button', { name: 'Turn off' }).press('Enter');
  await expect(popup.getByRole('status')).toContainText('Off for shop.test');
  await tab.reload();
  expect(await atStart(tab)).toEqual(OFF);
});

test('a page neither hears the bridge nor speaks through it, even after document.open()', async ({ tab, site }) => {
  site.pages['/'] = '<p>To be rewritten';
  await tab.goto(site.url('localhost'));
  await tab.setContent(trianglePage('setInterval(draw, 50);'));
  await tab.evaluate((events) => {
    const heard: string[] = [];
    for (const type of [...events, 'message']) addEventListener(type, () => heard.push(type), true);
    for (const type of events) dispatchEvent(new CustomEvent(type, { detail: '{"type":"set-enabled"}' }));
    heard.length = 0;
    Object.assign(globalThis, { heard });
  }, Object.values(BRIDGE_EVENTS));

  const { startCapture, expectExact } = await drivePanel(tab);
  await startCapture();
  await expectExact();
  expect(await tab.evaluate('heard')).toEqual([]);
  expect(await tab.evaluate('globalThis.chrome?.runtime')).toBeUndefined();
  expect(await tab.context().serviceWorkers()[0].evaluate('chrome.storage.local.get()')).toEqual({});
});
