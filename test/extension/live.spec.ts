import { expect } from '@playwright/test';
import { showPanel } from '../../scripts/start/open-panel.ts';
import { drivePanel, test } from './fixtures.ts';

/** The recorder follows an engine only while it has a use for its names. */
const IS_FOLLOWED = "renderer.render.name === 'gltapeFollower'";

test('the panel plots the live page and lists what has grown, until it is hidden', async ({ tab, site }) => {
  await tab.addInitScript(() => {
    globalThis.__THREE_DEVTOOLS__ ??= new EventTarget();
    __THREE_DEVTOOLS__.addEventListener('observe', ({ detail }) => {
      if (detail.render) globalThis.renderer = detail;
    });
  });
  await tab.goto(site.url('localhost', '/test/fixtures/apps/three-hitches.html?leak&size=120x90'));
  await tab.waitForFunction('globalThis.facts', undefined, { polling: 100 });
  const { devtools, panel, button, startCapture, expectExact } = await drivePanel(tab);
  const figure = (name) => panel.getByRole('figure', { name }).locator('b');
  await expect(figure('Textures')).toBeVisible();
  const own = await tab.evaluate(async () => {
    await drawFrames(2);
    renderer.info.autoReset = false;
    renderer.info.reset();
    await drawFrames(1);
    return renderer.info.render;
  });
  await expect(figure('Draws')).toHaveText(String(own.calls));
  await expect(figure('Triangles')).toHaveText(String(own.triangles));
  await expect(figure('Frame time')).toHaveText(/\d ms$/);
  await expect(panel.getByRole('figure', { name: 'Uploads' })).toContainText(/peak \d+\.\d KiB/);

  const grown = panel.getByRole('status', { name: 'What has grown' });
  await panel.getByRole('checkbox', { name: 'Stacks' }).check();
  await button('Mark this moment').click();
  await expect.poll(() => tab.evaluate(IS_FOLLOWED)).toBe(true);
  await expect(grown).toHaveText('Nothing made since the mark is still alive.');
  await tab.evaluate('drawFrames(36)');
  const textures = panel.getByRole('list', { name: 'New objects that are still alive' }).getByRole('listitem').first();
  await expect(textures).toHaveText(/^48\.0 KiB3 ×texture "Score #" 64×64stack$/);
  await textures.getByText('stack').click();
  await expect(panel.getByRole('list', { name: 'Where it was made' })).toContainText('three-hitches.js');

  await showPanel(devtools, '^console$');
  await expect.poll(() => tab.evaluate(IS_FOLLOWED)).toBe(false);
  await showPanel(devtools);
  await expect.poll(() => tab.evaluate(IS_FOLLOWED)).toBe(true);
  await expect(textures).toContainText('3 ×');

  await startCapture();
  await expect
    .poll(() => tab.evaluate('drawFrames(1)').then(() => panel.getByRole('tree', { name: 'Calls' }).count()))
    .toBe(1);
  await expectExact();
  await expect.poll(() => tab.evaluate(IS_FOLLOWED)).toBe(false);
});
