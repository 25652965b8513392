import { expect } from '@playwright/test';
import { MAPPED_SCRIPTS } from '../support/mapped-page.ts';
import { showTabOf } from '../support/tabs.ts';
import { drivePanel, test } from './fixtures.ts';

const PAGE = `<!doctype html><body><script src="/test/fixtures/gl-kit.js"></script>
  <script src="/inline.js"></script><script src="/external.js"></script><script src="/headed.js"></script>
  <script>const gl = kit.context(); setInterval(() => { paintInline(gl); paintHeaded(gl); paint(gl); }, 100);</script>`;

test("maps a stack through the page's own source maps, and opens a frame in Sources", { tag: '@long' }, async ({
  tab,
  site,
}) => {
  Object.assign(site.pages, MAPPED_SCRIPTS, { '/mapped.html': PAGE });
  await tab.goto(site.url('localhost', '/mapped.html'));
  const { devtools, panel, button, startCapture, expectExact } = await drivePanel(tab);
  await expect(panel.getByRole('region', { name: /^WebGL 2 context/ })).toBeVisible();
  await panel.getByRole('checkbox', { name: 'Stacks' }).check();
  await startCapture();
  await expectExact();
  await showTabOf(panel, 'Call');
  await expect(button('outer.ts:21')).toBeVisible();
  await panel.getByRole('spinbutton', { name: 'Go to call' }).fill('3');
  await expect(button('headed.ts:21')).toBeVisible();
  await panel.getByRole('spinbutton', { name: 'Go to call' }).fill('1');
  await button('inner.ts:21').click();
  await expect(devtools.getByRole('tab', { name: /^(inner\.ts|inline\.js)/, selected: true })).toBeVisible();
});
