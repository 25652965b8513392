import { expect } from '@playwright/test';
import { expectAccessible, test, twoFrames } from './fixtures.ts';

for (const [colorScheme, width, height] of [
  ['light', 1200, 350],
  ['dark', 550, 900],
]) {
  test(`every view fits ${width}×${height} and passes axe in the ${colorScheme} theme`, { tag: '@long' }, async ({
    viewer,
    record,
  }) => {
    const { page } = viewer;
    await page.setViewportSize({ width, height });
    await page.emulateMedia({ colorScheme });
    await expect(page.locator('html')).toHaveCSS('color-scheme', colorScheme);
    await expectAccessible(page);
    await viewer.open(await record(twoFrames, { stacks: true }));
    await viewer.goTo(3);
    await viewer.rows.filter({ hasText: 'bindBuffer' }).getByRole('link').click();
    for (const tab of ['Objects', 'State', 'Call', 'Wiring', 'Buffer', 'Images', 'Pixel', 'Summary']) {
      await viewer.showTab(tab);
      await expectAccessible(page);
      const overflows = (bars) => bars.map((bar) => bar.scrollWidth > bar.clientWidth);
      expect(new Set(await page.locator('.bar').evaluateAll(overflows))).toEqual(new Set([false]));
      await viewer.button('Next call').click();
    }
  });
}

test('panes resize by pointer and by key, and keep their size', async ({ viewer, record }) => {
  const file = await record(twoFrames);
  await viewer.open(file);
  const { page } = viewer;
  const width = async () => (await page.getByRole('region', { name: 'Call list' }).boundingBox()).width;
  await page.mouse.move(await width(), 300);
  await page.mouse.down();
  await page.mouse.move(700, 300);
  await page.mouse.up();
  await expect.poll(width).toBeCloseTo(700, -1);
  await page.getByRole('separator', { name: 'Resize the call list' }).press('ArrowRight');
  await expect.poll(width).toBeGreaterThan(720);
  const resized = await width();
  await page.reload();
  await viewer.open(file);
  expect(await width()).toBe(resized);
});
