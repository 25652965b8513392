import { expect, type Page } from '@playwright/test';
import { commandJson } from '../support/command.ts';
import { ENDINGS, everyPlace, expectEndings, framesByPlace, joinedLate, WIDTHS } from '../support/places.ts';
import { drivePanel, test } from './fixtures.ts';

const PLACES = Object.keys(WIDTHS);

async function framesOf(file: string, isFromLoad = false) {
  const { contexts } = await commandJson('info', file);
  const calls = await commandJson('calls', file, '--no-replay');
  if (isFromLoad) expect(joinedLate(contexts, calls)).toEqual([]);
  return framesByPlace(contexts, calls);
}

/** The widths of the canvases that have an outline, in any frame or in the page's shadow root. */
async function highlighted(tab: Page) {
  const inFrame = `[document, globalThis.root ?? []].flatMap((root) => [...(root.querySelectorAll?.('canvas') ?? [])])
    .filter((canvas) => getComputedStyle(canvas).outlineStyle !== 'none').map((canvas) => canvas.width)`;
  return (await Promise.all(tab.frames().map((frame) => frame.evaluate<number[]>(inFrame)))).flat();
}

test('lists, highlights and captures every frame and worker of a tab', { tag: '@long' }, async ({ tab, site }) => {
  test.slow();
  Object.assign(site.pages, everyPlace(site.url('127.0.0.1', '')));
  await tab.goto(site.url('localhost', '/places/'));
  const { panel, button, startCapture, save } = await drivePanel(tab);
  const missed = panel.getByRole('region', { name: 'Workers that are not recorded' });
  const cards = panel.getByRole('region', { name: /^WebGL 2 context/ });
  await expect(missed).toContainText('started before gltape could reach it');
  await expect(missed).toContainText('lib/classic.js');
  await expect(cards).toHaveCount(PLACES.filter((place) => !place.endsWith('Worker')).length);

  await startCapture({ frames: 2, fromReload: true });
  expect(await framesOf(await save(), true)).toEqual(Object.fromEntries(PLACES.map((place) => [place, [1, 2]])));
  expect(await tab.evaluate('answers')).toEqual({
    classic: { href: site.url('localhost', '/places/lib/classic.js'), imported: true, secure: true },
    module: { href: site.url('localhost', '/places/lib/module.js'), imported: true, secure: true },
    blob: { href: expect.stringMatching(/^blob:/), secure: true },
  });
  expect(await tab.evaluate('classicWorker.constructor === Worker && moduleWorker instanceof Worker')).toBe(true);

  await button('Live page').click();
  await expect(cards).toHaveCount(PLACES.length);
  await expect(missed).toBeHidden();
  await tab.evaluate(`globalThis.changes = [];
    new MutationObserver((records) => changes.push(...records)).observe(document, { subtree: true, childList: true, attributes: true })`);
  for (const place of ['shadowRoot', 'crossOrigin', 'moduleWorker', 'strictFrameWorker'] as const) {
    await cards.filter({ hasText: `${WIDTHS[place]}×16` }).hover();
    await expect.poll(() => highlighted(tab), place).toEqual([WIDTHS[place]]);
  }
  await button('Capture').hover();
  await expect.poll(() => highlighted(tab)).toEqual([]);
  expect(await tab.evaluate('changes.length')).toBe(0);

  await startCapture({ frames: 2 });
  const midRun = await framesOf(await save());
  for (const place of PLACES) expect(midRun[place], place).toEqual([midRun[place]?.[0], midRun[place]?.[0] + 1]);

  const choice = panel.getByRole('combobox', { name: 'Context to capture' });
  await choice.selectOption({ label: (await choice.getByText('nested.js').textContent()) as string });
  await startCapture();
  expect(Object.keys(await framesOf(await save()))).toEqual(['nestedWorker']);
});

test('reaches workers when asked, and keeps what frames, workers and the page drew before they ended', {
  tag: '@long',
}, async ({ tab, site }) => {
  Object.assign(site.pages, ENDINGS, {
    '/': "<script>globalThis.workers = [new Worker('idle.js'), new SharedWorker('idle.js')]</script>",
    '/idle.js': "onmessage = () => postMessage('gltape' in globalThis);",
  });
  const hasRecorder = () =>
    tab.evaluate(
      "new Promise((done) => { const worker = new Worker('/idle.js'); worker.onmessage = ({ data }) => done(data); worker.postMessage(''); })",
    );
  await tab.goto(site.url('localhost'));
  const { devtools, panel, button, startCapture, progress, save } = await drivePanel(tab);
  const missed = panel.getByRole('region', { name: 'Workers that are not recorded' });
  await expect(missed).toContainText("takes the browser's debugger");
  await expect(missed).toContainText(/other tabs may use it.*Shared worker/);
  expect(await hasRecorder()).toBe(false);
  await Promise.all([tab.waitForEvent('load'), button('Record workers and reload').click()]);
  expect(await hasRecorder()).toBe(true);

  await startCapture({ frames: 50 });
  await expect(progress).toContainText('Waiting');
  await tab.goto(site.url('localhost', '/endings/'));
  await expectEndings(await save());

  await devtools.close();
  await expect.poll(hasRecorder, 'a worker does not wait for a panel that has closed').toBe(false);
});
