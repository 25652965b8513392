import { expect } from '@playwright/test';
import { ANIMATE, trianglePage } from '../support/pages.ts';
import { showTabOf } from '../support/tabs.ts';
import { drivePanel, test } from './fixtures.ts';

const GREEN = `new Promise((resolve) => requestAnimationFrame(() => {
  const pixel = new Uint8Array(4);
  gl.readPixels(1, 14, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, pixel);
  resolve(pixel[1]);
}))`;

test('a shader that is edited in the panel is applied to the page, and taken back', async ({ tab, site }) => {
  site.pages['/'] = trianglePage(ANIMATE);
  await tab.goto(site.url('localhost'));
  const { panel, button, startCapture, expectExact } = await drivePanel(tab);
  await startCapture();
  await expectExact();
  await showTabOf(panel, 'Shader');
  const source = panel.getByRole('textbox', { name: 'Source of the fragment shader' });
  await source.fill('uniform highp float red; void main() { gl_FragColor = vec4(red / 255., 1, 0, 1); }');
  await expect(button('Apply to page')).toBeEnabled();
  await button('Apply to page').click();
  const banner = panel.getByRole('status', { name: 'Edits in the page' });
  await expect(banner).toHaveText('The page runs with 1 edited shader.');
  expect(await tab.evaluate(GREEN)).toBe(255);
  await button('Take back').click();
  await expect(banner).toBeHidden();
  expect(await tab.evaluate(GREEN)).toBe(0);
});
