import { readFile } from 'node:fs/promises';
import { expect } from '@playwright/test';
import { callsOf } from '../../support/recorder-page.ts';
import { pixelsOfExport, recordClutter } from '../../support/travel.ts';
import { expectAccessible, test } from './fixtures.ts';

test('compares, trims and exports from the panel', async ({ hooked, viewer, browser }) => {
  const { file, pixels } = await hooked.evaluate(recordClutter);
  await hooked.reload();
  const other = await hooked.evaluate(recordClutter, { change: 'uniform' });
  const { page, button } = viewer;
  const details = page.getByRole('tabpanel');
  await viewer.open(file);

  await viewer.showTab('Diff');
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), button('Compare with a capture…').click()]);
  await chooser.setFiles({ name: 'other.gltape', mimeType: 'application/zip', buffer: Buffer.from(other.file) });
  await expect(details).toContainText(/tint.*\[0\.75, 1, 1, 1\].*\[0\.5, 1, 1, 1\]/);
  await expect(details.getByRole('img', { name: 'Differing pixels' })).toBeVisible();
  await expect(details.locator('summary').first()).toContainText('Pictures');
  await expectAccessible(page);

  const draws = callsOf(file).flatMap(({ name, index }) => (name === 'drawArrays' ? index : []));
  await button('Mark this draw').click();
  await viewer.goTo(draws[0]);
  await button(`Compare with call ${draws[5]}`).click();
  await expect(details).toContainText(/tint.*\[1, 1, 1, 1\].*\[0\.25, 1, 1, 1\]/);

  await viewer.goTo(draws[5]);
  await viewer.showTab('Share');
  await button(`Trim to call ${draws[5]}`).click();
  await expect(details).toContainText('2 of 6 draws', { timeout: 60_000 });
  const [download] = await Promise.all([page.waitForEvent('download'), button('Export the trim').click()]);
  expect(download.suggestedFilename()).toBe(`scene-call-${draws[5]}.html`);
  expect([...(await pixelsOfExport(browser, await readFile(await download.path()))).pixels]).toEqual(pixels);
  await expect(details).not.toContainText('without your');
  await viewer.selectedRow.click();
  await page.keyboard.press('x');
  await expect(details).toContainText("has the page's own calls, without your 1 edit.");
  const [edited] = await Promise.all([page.waitForEvent('download'), button('Export as HTML').click()]);
  expect(await readFile(await edited.path(), 'utf8')).toMatch(/Note: .*1 edit is left out/);
  await button('Open the trim').click();
  await expect(page).toHaveTitle(/scene-call-\d+\.gltape/);
  expect([...(await viewer.pixels())]).toEqual(pixels);
});
