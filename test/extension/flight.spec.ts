import { readFile } from 'node:fs/promises';
import { expect } from '@playwright/test';
import { openCapture } from '../../core/format/container/open.ts';
import { notesOf } from '../support/flight.ts';
import { ANIMATE, trianglePage } from '../support/pages.ts';
import { drivePanel, test } from './fixtures.ts';

test('arm the flight recorder in the panel, and save it in each way', { tag: '@long' }, async ({ tab, site }) => {
  test.slow();
  site.pages['/'] = `${trianglePage(ANIMATE)}<iframe src="frame.html"></iframe><iframe src="form.html"></iframe>`;
  site.pages['/frame.html'] = trianglePage(ANIMATE);
  site.pages['/form.html'] = '<input>';
  await tab.goto(site.url('localhost'));
  const { panel, button, progress, save } = await drivePanel(tab);
  const held = panel.getByRole('timer', { name: 'Held by the flight recorder' });
  const expectArmed = () => expect(held).toHaveText(/^[1-9]\.\d s in \d MiB$/, { timeout: 30_000 });
  const arm = async () => {
    await button('Flight recorder').click();
    await expectArmed();
  };
  const saved = async (reason: RegExp) => {
    const file = await readFile(await save());
    expect(notesOf(file)).toContainEqual(expect.stringMatching(reason));
    expect(openCapture(file).manifest.contexts).toHaveLength(2);
    return openCapture(file);
  };
  await expect(panel.getByRole('region', { name: 'WebGL 2 context 1' })).toBeVisible();
  await button('Flight recorder options').click();
  await panel.getByRole('spinbutton', { name: 'Seconds to keep' }).fill('1');

  await arm();
  await expect(button('Flight recorder')).toHaveAttribute('aria-pressed', 'true');
  await button('Disarm').click();
  await expect(progress).toBeHidden();
  await expect.poll(() => tab.evaluate('gltape.capture().then(() => true, () => false)')).toBe(true);

  await arm();
  await tab.reload();
  await expect.poll(() => tab.evaluate('framesDrawn')).toBeGreaterThan(90);
  await expectArmed();
  await tab.frameLocator('[src="form.html"]').locator('input').press('F9');
  await saved(/because F9 was pressed in the frame .*form\.html/);

  await arm();
  await button('Save now').press('F9');
  await saved(/because F9 was pressed\.$/);

  await arm();
  await button('Save now').click();
  await saved(/because Save now was pressed\.$/);

  await arm();
  expect(await tab.evaluate('gltape.stop().then(({ length }) => length)')).toBeGreaterThan(0);
  await saved(/because the page called gltape\.stop\(\)\.$/);

  await arm();
  await tab.evaluate("gl.getExtension('WEBGL_lose_context').loseContext()");
  const capture = await saved(/because a context was lost\.$/);
  const selected = capture.call(Number(await panel.getByRole('slider', { name: 'Call' }).inputValue()));
  expect(selected).toMatchObject({ context: 0, fn: { name: 'drawArrays' } });
  expect(selected.frame).toBeGreaterThanOrEqual(capture.frameCount - 2);
});
