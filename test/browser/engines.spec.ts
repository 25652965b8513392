import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, test } from '@playwright/test';
import { flipRows, replayToPixels } from '../support/command.ts';
import { projectRoot, startServer } from '../support/server.ts';

const FROM_LOAD = `(async () => {
  const shown = await drawFrames(4);
  return { shown, file: (await gltape.stop()).toBase64() };
})()`;

const MID_RUN = `(async () => {
  await drawFrames(8);
  await new Promise((resolve) => setTimeout(resolve));
  const [file, shown] = await Promise.all([gltape.capture({ frames: 2 }), drawFrames(2)]);
  return { shown, file: file.toBase64() };
})()`;

const asWords = (pixels: Buffer) => new Uint32Array(new Uint8Array(pixels).buffer);

let server: Awaited<ReturnType<typeof startServer>>;
test.beforeAll(async () => {
  server = await startServer();
});
test.afterAll(() => server.close());

for (const engine of ['three', 'babylon', 'pixi', 'regl']) {
  for (const fromLoad of [true, false]) {
    test(`${engine} replays with no differing pixel ${fromLoad ? 'from load' : 'mid-run'}`, async ({ page }, info) => {
      await page.addInitScript({ path: join(projectRoot, 'dist/recorder.js') });
      if (fromLoad) await page.addInitScript('gltape.start()');
      await page.goto(`${server.origin}/test/fixtures/scenes/${engine}.html`);
      await page.waitForFunction('globalThis.drawFrames');
      const { shown, file } = await page.evaluate<{
        shown: { width: number; height: number; bottomUp: string };
        file: string;
      }>(fromLoad ? FROM_LOAD : MID_RUN);
      await page.close();

      const path = info.outputPath('scene.gltape');
      await writeFile(path, file, 'base64');
      const replayed = await replayToPixels(path);
      const expected = asWords(flipRows(Buffer.from(shown.bottomUp, 'base64'), shown.height));
      expect(new Set(expected).size, 'colours in the page').toBeGreaterThan(1000);
      expect([replayed.width, replayed.height]).toEqual([shown.width, shown.height]);
      const differing = asWords(replayed.pixels).filter((pixel, index) => pixel !== expected[index]);
      expect(differing.length, 'differing pixels').toBe(0);
      expect(replayed.result).toMatchObject({ verdict: 'exact', mismatches: [] });
    });
  }
}
