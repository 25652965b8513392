import { chromium } from '@playwright/test';
import { launchOptionsFor } from './drivers.ts';
import { test as base, bundleForPage } from './recorder-page.ts';

/** Each pair is the driver that records, and the one that replays. */
export const CROSSINGS = [
  ['mesa', 'swiftshader'],
  ['swiftshader', 'mesa'],
];

/** `drivers.mesa` and `drivers.swiftshader` each have a `browser`, a `replayer`, and `record`, which runs in a new page. */
export const test = base.extend({
  drivers: [
    async ({ browser, replayer, origin }, use) => {
      const mesa = await chromium.launch(launchOptionsFor('mesa'));
      const onMesa = await mesa.newPage();
      await onMesa.goto(`${origin}/plain.html`);
      await onMesa.addScriptTag({ content: await bundleForPage('test/support/replay-entry.ts') });
      const driverOf = (browser, replayer) => ({
        browser,
        replayer,
        async record(script, argument) {
          const page = await browser.newPage();
          await page.goto(`${origin}/hooked.html`);
          return page.evaluate(script, argument).finally(() => page.close());
        },
      });
      await use({ swiftshader: driverOf(browser, replayer), mesa: driverOf(mesa, onMesa) });
      await mesa.close();
    },
    { scope: 'worker' },
  ],
});
