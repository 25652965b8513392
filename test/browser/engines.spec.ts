import { writeFile } from 'node:fs/promises';
import { expect } from '@playwright/test';
import { replayToPixels } from '../support/command.ts';
import { replay, test } from '../support/recorder-page.ts';
import { captureFromLoad, captureMidRun, expectSamePicture, openScene } from '../support/scenes.ts';

for (const engine of ['three', 'babylon', 'pixi', 'regl']) {
  // Other tests replay three.js scenes that take less time.
  const tag = engine === 'three' ? '@long' : [];
  test(
    `${engine} replays with no differing pixel, from load and mid-run`,
    { tag },
    async ({ page, origin, replayer }, info) => {
      const url = `${origin}/test/fixtures/scenes/${engine}.html?width=160`;
      const complaints = await openScene(page, url, { fromLoad: true });
      const runs = { 'from load': await captureFromLoad(page, 3), 'mid-run': await captureMidRun(page, 2) };
      await page.close();
      expect(complaints).toEqual([]);

      for (const [when, run] of Object.entries(runs)) {
        await test.step(when, async () => {
          const replayed = await replay(replayer, run.file, { rewind: false, context: run.context });
          expectSamePicture(replayed, run);
          expect(replayed).toMatchObject({ verdict: 'exact', mismatches: [], obstacles: [], errors: [] });
        });
      }
      if (engine !== 'pixi') return;
      const path = info.outputPath('scene.gltape');
      await writeFile(path, runs['mid-run'].file);
      const byCommand = await replayToPixels(path);
      expectSamePicture(byCommand, runs['mid-run']);
      expect(byCommand.result).toMatchObject({ verdict: 'exact', mismatches: [] });
    },
  );
}
