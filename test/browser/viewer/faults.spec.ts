import { expect } from '@playwright/test';
import { recordEndlessDraw } from '../../support/tampered.ts';
import { test, twoFrames } from './fixtures.ts';

/** What the browser's own watchdog does on a GPU. It has none in software, where a shader would run for ever. */
async function resetGpu(browser) {
  const session = await browser.newBrowserCDPSession();
  const { processInfo } = await session.send('SystemInfo.getProcessInfo');
  process.kill(processInfo.find(({ type }) => type === 'GPU').id, 'SIGKILL');
}

for (const [fault, sign, report] of [
  ['loses its context', /has been busy with one step/, /lost its WebGL context/],
  ['never ends', /was stopped/, /was stopped, since it did not answer for 60 s/],
]) {
  test(`a replay that ${fault} is reported, and the next capture replays`, { tag: '@long' }, async ({
    browser,
    hooked,
    viewer,
    record,
  }) => {
    test.slow();
    const sound = await record(twoFrames);
    await viewer.choose(await recordEndlessDraw(hooked));
    try {
      await expect(viewer.page.locator('.banner')).toContainText(sign, { timeout: 100_000 });
    } finally {
      await resetGpu(browser);
    }
    await expect(viewer.page.getByRole('alert'))
      .toContainText(report)
      .catch(async (failure) => {
        await resetGpu(browser);
        throw failure;
      });
    await expect(viewer.rows.last()).toContainText('drawArrays');
    await viewer.showTab('State');
    await expect(viewer.tree('State')).toContainText('Program');
    await viewer.open(sound, 'sound.gltape');
    await expect(viewer.status('Replay verdict')).toContainText('Replay is exact', { timeout: 60_000 });
  });
}
