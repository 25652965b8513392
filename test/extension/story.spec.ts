import { createHash } from 'node:crypto';
import { expect } from '@playwright/test';
import { commandJson, flipRows, replayToPixels } from '../support/command.ts';
import { showTabOf } from '../support/tabs.ts';
import { drivePanel, test } from './fixtures.ts';

/** Reads the canvas at the end of each animation frame's own task, and keeps a digest of each picture. */
function witnessFrames() {
  const shown: string[] = [];
  const request = requestAnimationFrame;
  let isStopped = false;
  Object.assign(globalThis, {
    shown,
    stopDrawing() {
      isStopped = true;
    },
    requestAnimationFrame: (callback: FrameRequestCallback) =>
      request(async () => {
        if (isStopped) return;
        // The scene's own clock, slowed so that no mesh ever hides behind another.
        callback(5500 + shown.length);
        const gl = document.querySelector('canvas')?.getContext('webgl2') as WebGL2RenderingContext;
        const pixels = new Uint8Array(gl.drawingBufferWidth * gl.drawingBufferHeight * 4);
        gl.readPixels(0, 0, gl.drawingBufferWidth, gl.drawingBufferHeight, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
        const digest = new Uint8Array(await crypto.subtle.digest('SHA-256', pixels));
        shown.push(btoa(String.fromCharCode(...digest)));
      }),
  });
}

test('capture a running three.js scene, step through it, save it, reopen it and replay it', async ({ tab, site }) => {
  await tab.addInitScript(witnessFrames);
  await tab.goto(site.url('localhost', '/examples/demo/'));
  await tab.waitForFunction('shown.length >= 10', undefined, { polling: 100 });

  const { devtools, panel, button, progress, expectExact, save } = await drivePanel(tab);
  await expect(panel.getByRole('region', { name: 'WebGL 2 context 0' })).toBeVisible();
  const framesBefore = await tab.evaluate<number>('shown.length');
  await button('Capture').click();
  await expect(panel.getByRole('tree', { name: 'Calls' })).toBeVisible({ timeout: 60_000 });
  await tab.evaluate('stopDrawing()');
  await expectExact();

  const picture = panel.getByRole('img', { name: 'Replay', exact: true });
  const selectedCall = () => panel.getByRole('slider', { name: 'Call' }).inputValue();
  const pictureNow = async () => {
    await expect(picture).toHaveAttribute('data-call', await selectedCall());
    return picture.evaluate((canvas: HTMLCanvasElement) => canvas.toDataURL());
  };
  const step = async (name: string) => {
    const before = await selectedCall();
    await button(name).click();
    await expect.poll(selectedCall).not.toBe(before);
    return pictureNow();
  };
  const whole = await pictureNow();
  const backwards = [await step('Previous draw'), await step('Previous draw'), await step('Previous draw')];
  expect(new Set([whole, ...backwards]).size, 'each draw adds to the picture').toBe(4);
  const forwards = [await step('Next draw'), await step('Next draw'), await step('Next draw')];
  expect(forwards).toEqual([backwards[1], backwards[0], whole]);

  // The instanced columns are drawn last, since their material was made last.
  await expect(panel.getByRole('treeitem', { selected: true }).first()).toContainText(/columns.*×96/);
  await showTabOf(panel, 'State');
  await expect(panel.getByRole('tree', { name: 'State' })).toContainText('columns position');

  const file = await save();
  const shown = await tab.evaluate<string[]>('shown');
  await tab.goto('about:blank');
  await step('Previous draw');
  const [chooser] = await Promise.all([devtools.waitForEvent('filechooser'), button('Open').click()]);
  await chooser.setFiles(file);
  await expect(panel.getByText('saved.gltape').first()).toBeVisible();
  await expect(progress).toBeHidden();
  await expectExact();
  expect(await pictureNow()).toBe(whole);
  await tab.context().close();

  const { pixels, height, result } = await replayToPixels(file, '--verify');
  expect(result.verdict).toBe('exact');
  const digest = createHash('sha256').update(flipRows(pixels, height)).digest('base64');
  expect(shown.indexOf(digest), 'the frame that the page drew with these pixels').toBeGreaterThanOrEqual(framesBefore);
  expect(await commandJson('info', file)).toMatchObject({ frames: 1, notes: [] });
});
