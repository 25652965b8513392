import { stat } from 'node:fs/promises';
import { expect, type Page } from '@playwright/test';
import { commandJson } from '../support/command.ts';
import { ANIMATE, randomBuffers, trianglePage } from '../support/pages.ts';
import { drivePanel, test } from './fixtures.ts';

const TIMER = 'setInterval(draw, 50);';
const callsOf = (file: string) => commandJson('calls', file, '--no-replay');

/** The page's own frame numbers, which it passes as a uniform. */
const framesIn = (calls: { name: string; args: number[] }[]) =>
  calls.filter(({ name }) => name === 'uniform1f').map(({ args }) => args[1]);

async function stopServiceWorker(tab: Page) {
  const session = await tab.context().newCDPSession(tab);
  const stopped = new Promise<void>((resolve) =>
    session.on('ServiceWorker.workerVersionUpdated', ({ versions }) => {
      if (versions.some(({ runningStatus }) => runningStatus === 'stopped')) resolve();
    }),
  );
  await session.send('ServiceWorker.enable');
  await session.send('ServiceWorker.stopAllWorkers');
  await stopped;
}

test('N frames, across a service worker that is stopped before and during the capture', { tag: '@long' }, async ({
  tab,
  site,
}) => {
  site.pages['/'] = trianglePage('draw();');
  await stopServiceWorker(tab);
  await tab.goto(site.url('localhost'));
  const { startCapture, progress, save } = await drivePanel(tab);
  await startCapture({ frames: 3 });
  await expect(async () => {
    await tab.evaluate('draw()');
    await expect(progress).toContainText('Recording', { timeout: 2000 });
  }).toPass();
  const first = await tab.evaluate<number>('framesDrawn');
  await stopServiceWorker(tab);
  await tab.evaluate(TIMER);
  expect(framesIn(await callsOf(await save()))).toEqual([first, first + 1, first + 2]);
});

for (const [where, page] of [
  ['the page', '/scene.html'],
  ['its iframe', '/'],
]) {
  test(`from reload starts before the first script of ${where}`, { tag: '@long' }, async ({ tab, site }) => {
    site.pages['/scene.html'] = trianglePage(`draw(); ${ANIMATE}`);
    site.pages['/'] = '<iframe src="scene.html"></iframe>';
    await tab.goto(site.url('localhost', page));
    const { startCapture, save } = await drivePanel(tab);
    await startCapture({ frames: 3, fromReload: true });
    const calls = await callsOf(await save());
    expect(calls[0].name).toBe('createProgram');
    expect(framesIn(calls).slice(0, 3)).toEqual([1, 2, 3]);
    expect(calls.at(-1).frame).toBe(2);
  });
}

test('cancel frees the page, and stop keeps the frames so far', async ({ tab, site }) => {
  site.pages['/'] = trianglePage(TIMER);
  await tab.goto(site.url('localhost'));
  const { panel, button, startCapture, progress, save } = await drivePanel(tab);
  await startCapture({ frames: 999 });
  await expect(progress).toContainText('Recording');
  await button('Cancel').click();
  await expect(progress).toBeHidden();
  await expect(panel.getByRole('alert')).toBeHidden();
  await expect(panel.getByRole('tree', { name: 'Calls' })).toBeHidden();
  // The page's own capture is refused while another runs.
  await expect(() => tab.evaluate('gltape.capture().then(() => {})')).toPass({ timeout: 10_000 });

  await startCapture({ frames: 999 });
  await expect(progress).toContainText('Recording');
  await button('Stop').click();
  const { frames } = await commandJson('info', await save());
  expect(frames).toBeGreaterThan(0);
  expect(frames).toBeLessThan(999);
});

test('navigation ends a capture that has begun and keeps it, but not one that waits', { tag: '@long' }, async ({
  tab,
  site,
}) => {
  site.pages['/first.html'] = trianglePage(TIMER);
  site.pages['/empty.html'] = '<p>No canvas';
  site.pages['/second.html'] = trianglePage(TIMER);
  await tab.goto(site.url('localhost', '/first.html'));
  const { startCapture, progress, save } = await drivePanel(tab);
  await startCapture({ frames: 999 });
  await expect(progress).toContainText(/Recording: [1-9]\d* frames/);
  await tab.goto(site.url('shop.test', '/empty.html'));
  const { notes } = await commandJson('info', await save());
  expect(notes).toEqual([{ message: expect.stringMatching(/first.html navigated away/) }]);

  await tab.goto(site.url('127.0.0.1', '/empty.html'));
  await startCapture();
  await expect(progress).toContainText('Waiting');
  await tab.goto(site.url('app.localhost', '/second.html'));
  expect((await commandJson('info', await save())).page.url).toBe(tab.url());
});

test('a capture larger than a message may be arrives whole', { tag: '@long' }, async ({ tab, site }) => {
  site.pages['/'] = trianglePage(randomBuffers(80) + TIMER);
  await tab.goto(site.url('localhost'));
  const { startCapture, save } = await drivePanel(tab);
  await startCapture();
  const file = await save();
  expect((await stat(file)).size).toBeGreaterThan(80 * 2 ** 20);
  expect(await commandJson('info', file)).toMatchObject({ frames: 1, draws: 1 });
});
