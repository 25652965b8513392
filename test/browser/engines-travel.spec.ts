import { expect } from '@playwright/test';
import { exportPage } from '../../analysis/export/page.ts';
import { previewOf } from '../../analysis/images/contents.ts';
import { lastCanvasPaint, listPaints } from '../../analysis/images/paint-targets.ts';
import { openCapture } from '../../core/format/container/open.ts';
import { openService } from '../support/experiments.ts';
import { replay, test } from '../support/recorder-page.ts';
import { captureFromLoad, captureMidRun, expectSamePicture, openScene, SCENES } from '../support/scenes.ts';
import { askAbout, pixelsOfExport } from '../support/travel.ts';

for (const scene of Object.keys(SCENES)) {
  test(`the export and the trim of ${scene} give the page's pixels`, { tag: '@long' }, async ({
    page,
    origin,
    browser,
    replayer,
  }) => {
    test.slow();
    await openScene(page, `${origin}/test/fixtures/scenes/${scene}&width=160`, { fromLoad: true });
    const runs = [await captureFromLoad(page, 3), await captureMidRun(page, 2)];
    await page.close();
    for (const run of runs) {
      const capture = openCapture(run.file);
      expectSamePicture(await pixelsOfExport(browser, [...exportPage(capture)].join('')), run);
      const { call } = lastCanvasPaint(listPaints(capture));
      const trimmed = await askAbout(replayer, run.file, 'trim', { call, seconds: 0 });
      expect(trimmed.extent).not.toBe('prefix');
      expect(trimmed.after.calls).toBeLessThan(trimmed.before.calls);
      const replayed = await replay(replayer, trimmed.file);
      expect(replayed).toMatchObject({ verdict: 'exact', obstacles: [], errors: [] });
      for (const pixels of [replayed.pixels, replayed.pixelsAfterRewind])
        expectSamePicture({ ...replayed, pixels }, run);
    }

    const { file } = runs[1];
    const capture = openCapture(file);
    const offscreen = listPaints(capture).findLast(
      ({ call, framebuffer, rasterizes }) => framebuffer && rasterizes && capture.call(call).fn.category === 'draw',
    );
    if (!offscreen) return;
    const trimmed = await askAbout(replayer, file, 'trim', { call: offscreen.call, seconds: 0 });
    expect(trimmed.extent).not.toBe('prefix');
    const inPanel = previewOf(await (await openService(replayer, file)).imageAt(offscreen.target, offscreen.call));
    const { pixels } = await pixelsOfExport(browser, [...exportPage(openCapture(trimmed.file))].join(''));
    expect(pixels).toHaveLength(inPanel.pixels.length);
    expect(pixels.filter((byte, at) => Math.abs(byte - inPanel.pixels[at]) > 1)).toHaveLength(0);
  });
}
