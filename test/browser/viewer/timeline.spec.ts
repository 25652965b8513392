import { expect } from '@playwright/test';
import { ownClock } from '../../support/flight.ts';
import { TRIANGLE } from '../../support/pages.ts';
import { expectAccessible, test } from './fixtures.ts';

test('a flight capture opens on its slow frame, and the timeline leads to an odd one', async ({
  viewer,
  page,
  origin,
}) => {
  await page.addInitScript(ownClock);
  await page.goto(`${origin}/hooked.html`);
  await page.addScriptTag({ content: TRIANGLE });
  const file = await page.evaluate(async () => {
    const armed = gltape.arm({ slowFrameMs: 250 }).then((file) => (globalThis.saved = file));
    await play(15, (n) => {
      gl.clearColor(0, Number(n === 5), 1, 1);
      draw();
      if (n === 11) time += 400;
    });
    return armed;
  });
  await viewer.open(file);
  const account = viewer.page.getByRole('region', { name: 'The selected frame' });
  await expect(account.getByRole('heading')).toHaveText('Frame 11slow');
  await expect(account).toContainText('The time went outside WebGL: about 400 ms');
  await expect(viewer.status('Marked frames')).toHaveText('1 slow, 1 odd of 12 frames');
  await expectAccessible(viewer.page);

  await viewer.button('Previous marked frame').click();
  await expect(account.getByRole('heading')).toHaveText('Frame 5odd picture');
  const film = viewer.page.getByRole('listbox', { name: 'Filmstrip' });
  await expect(film.getByRole('option', { selected: true })).toHaveAccessibleName('Frame 5, odd');
  expect([...(await viewer.pixels()).subarray((15 * 32 + 30) * 4).slice(0, 4)]).toEqual([0, 255, 255, 255]);
  await viewer.page.getByRole('slider', { name: 'Frame time by frame' }).press('ArrowRight');
  await expect(account.getByRole('heading')).toHaveText('Frame 6');
});
