import { expect } from '@playwright/test';
import { TRIANGLE } from '../../support/pages.ts';
import { expectAccessible, recordThree, test, twoFrames } from './fixtures.ts';

/** Runs in the page. What invites a click has to take the focus, or lie in something that does. */
const pointerOnly = () =>
  [...document.querySelectorAll('body *')]
    .filter((element) => getComputedStyle(element).cursor === 'pointer' && element.checkVisibility())
    .filter((element) => !element.closest('a[href], button, input, select, summary, label, [tabindex]'))
    .map((element) => element.outerHTML.slice(0, 120));

for (const [colorScheme, width, height, content] of [
  ['dark', 550, 900, 'a triangle'],
  ['light', 1200, 350, 'three.js'],
  ['dark', 550, 900, 'three.js'],
]) {
  test(`every view fits ${width}×${height}, takes keys and passes axe in the ${colorScheme} theme, with ${content}`, {
    tag: content === 'three.js' ? '@long' : [],
  }, async ({ viewer, browser, origin, record }) => {
    test.slow();
    const { page } = viewer;
    await page.setViewportSize({ width, height });
    await page.emulateMedia({ colorScheme });
    await expect(page.locator('html')).toHaveCSS('color-scheme', colorScheme);
    await expectAccessible(page);
    if (content === 'three.js') {
      const scene = await browser.newPage();
      await viewer.open((await recordThree(scene, origin).finally(() => scene.close())).file);
    } else await viewer.open(await record(`{ ${TRIANGLE} draw(); }`));
    await viewer.canvas.click();
    await page.getByRole('tab', { name: 'State', exact: true }).press('Home');
    const seen = new Set();
    const selected = page.getByRole('tablist', { name: 'Details' }).getByRole('tab', { selected: true });
    for (let title = await selected.textContent(); !seen.has(title); title = await selected.textContent()) {
      seen.add(title);
      await expectAccessible(page);
      await expect(page.getByText('This view could not be shown'), title).toHaveCount(0);
      expect(await page.evaluate(pointerOnly), title).toEqual([]);
      const overflowing = (bars) =>
        bars.filter((bar) => bar.scrollWidth > bar.clientWidth).map((bar) => bar.textContent);
      expect(await page.locator('.bar').evaluateAll(overflowing), title).toEqual([]);
      await page.keyboard.press('ArrowRight');
    }
    expect(seen.size).toBe(14);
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
