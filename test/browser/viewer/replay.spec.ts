import { expect } from '@playwright/test';
import { decode } from 'fast-png';
import { recordThree, test, twoFrames } from './fixtures.ts';

test("shows a three.js scene with the page's own pixels, also after scrubbing", { tag: '@long' }, async ({
  viewer,
  page,
  origin,
}) => {
  const { file, pixels } = await recordThree(page, origin);
  await viewer.open(file);
  await expect(viewer.status('Replay verdict')).toHaveText('Replay is exact');
  expect((await viewer.pixels()).equals(pixels)).toBe(true);

  const last = await viewer.slider.inputValue();
  await viewer.goTo(0);
  expect((await viewer.pixels()).equals(pixels)).toBe(false);
  await viewer.button("Show the page's own picture").click();
  expect((await viewer.pixels()).equals(pixels)).toBe(true);

  const shownCalls = await viewer.slider.evaluate(async (slider, last) => {
    const canvas = document.querySelector('canvas[aria-label=Replay]');
    const shown = [];
    for (let call = 1; call <= last; call++) {
      slider.value = call;
      slider.dispatchEvent(new Event('input'));
    }
    await new Promise((resolve) => {
      new MutationObserver(() => {
        shown.push(canvas.dataset.call);
        if (canvas.dataset.call === last) resolve();
      }).observe(canvas, { attributeFilter: ['data-call'] });
    });
    return shown;
  }, last);
  expect(shownCalls, 'the requests in between are dropped').toEqual(['1', last]);
  expect((await viewer.pixels()).equals(pixels)).toBe(true);
});

test('reads out the pixel under the pointer and the picked one, at any zoom', async ({ viewer, record }) => {
  await viewer.open(await record(twoFrames));
  const { page, canvas } = viewer;
  const readout = viewer.status('Pixel');
  await expect(readout).toHaveText('8×4');
  await page.getByRole('combobox', { name: 'Zoom' }).selectOption('1600%');
  await expect.poll(() => canvas.boundingBox()).toMatchObject({ width: 128, height: 64 });
  await canvas.click({ position: { x: 2.5 * 16, y: 3.5 * 16 } });
  await expect(readout).toHaveText('2, 3 255 255 255 255');
  await page.keyboard.press('ArrowUp');
  await expect(readout).toHaveText('2, 2 0 255 0 255');
  await viewer.goTo(6);
  await expect(readout).toHaveText('2, 2 255 0 0 255');
});

for (const attributes of [{}, { premultipliedAlpha: false }, { alpha: false }]) {
  test(`composites as the page does with ${JSON.stringify(attributes)}`, {
    tag: attributes.premultipliedAlpha === false ? [] : '@long',
  }, async ({ viewer, record, hooked }) => {
    const file = await record(`{
      const gl = kit.context(${JSON.stringify(attributes)});
      gl.clearColor(0.4, 0.2, 0, 0.5);
      gl.clear(gl.COLOR_BUFFER_BIT);
    }`);
    const colourOf = async (canvas) => {
      await canvas.evaluate((element) => element.parentElement.style.setProperty('background', '#08f'));
      const { data, width, channels } = decode(await canvas.screenshot());
      return [...data.subarray((width * 9 + 9) * channels).subarray(0, 3)];
    };
    const expected = await colourOf(hooked.locator('canvas'));
    await viewer.open(file);
    const shown = await colourOf(viewer.canvas);
    expect(Math.max(...shown.map((value, channel) => Math.abs(value - expected[channel])))).toBeLessThanOrEqual(1);
  });
}

test('shows the framebuffer that a call draws to, or stays on the canvas and leads there', async ({
  viewer,
  record,
}) => {
  const file = await record(() => {
    const gl = kit.context();
    const texture = kit.texture(gl);
    gl.texStorage2D(gl.TEXTURE_2D, 1, gl.RGBA8, 4, 4);
    gltape.label(kit.framebuffer(gl, { COLOR_ATTACHMENT0: texture }), 'shadow');
    kit.clear(gl, 1);
    gl.bindFramebuffer(gl.FRAMEBUFFER, null);
    kit.clear(gl, 0, 1);
  });
  await viewer.open(file);
  const last = await viewer.slider.inputValue();
  const pane = viewer.page.getByRole('region', { name: 'Canvas' });
  await expect(pane).not.toContainText('not to the canvas');
  await viewer.button('Previous draw').click();
  expect([...(await viewer.pixels())]).toEqual(Array(16).fill([255, 0, 0, 255]).flat());
  await viewer.button('Stay on the canvas').click();
  await expect(pane).toContainText(/This call draws to framebuffer#\d+ "shadow", not to the canvas/);
  await expect(viewer.selectedRow).toContainText('FBO');
  await pane.getByRole('link', { name: 'Skip to the canvas' }).click();
  await expect(viewer.slider).toHaveValue(last);
});

test("follows the call's context, or stays with a chosen one", async ({ viewer, record }) => {
  const file = await record(() => {
    kit.clear(kit.context({ width: 1, height: 1 }), 1, 0, 0);
    kit.clear(kit.context({ width: 2, height: 1, api: 'webgl' }), 0, 0, 1);
  });
  const [red, blue] = [
    [255, 0, 0, 255],
    [0, 0, 255, 255, 0, 0, 255, 255],
  ];
  await viewer.open(file);
  expect([...(await viewer.pixels())]).toEqual(blue);
  await viewer.goTo(1);
  expect([...(await viewer.pixels())]).toEqual(red);
  await viewer.page.getByRole('combobox', { name: 'Context to show' }).selectOption('1');
  await viewer.goTo(0);
  await expect(viewer.page.getByRole('tabpanel')).toContainText('Context 1 does not exist yet');
  await viewer.button('Next draw').click();
  await expect(viewer.slider).toHaveValue('3');
  expect([...(await viewer.pixels())]).toEqual(blue);
});

test('says that a replay differs, and where', async ({ viewer, page, origin }) => {
  await page.goto(`${origin}/plain.html`);
  await page.evaluate(() => Object.assign(globalThis, { unhooked: WebGL2RenderingContext.prototype.clearColor }) && 0);
  await page.addScriptTag({ url: '/dist/recorder.js' });
  const file = await page.evaluate(() => {
    gltape.start();
    const gl = kit.context();
    unhooked.call(gl, 1, 0, 0, 1);
    gl.clear(gl.COLOR_BUFFER_BIT);
    return gltape.stop();
  });
  await viewer.open(file);
  await viewer.button('Replay differs').click();
  const summary = viewer.page.getByRole('tabpanel', { name: 'Summary' });
  await expect(summary).toContainText('1,024');
  await expect(summary.getByRole('link', { name: 'call 0' })).toBeVisible();
});

test('gives a note once, with a link to each object that it is about', async ({ viewer, hooked, record }) => {
  await hooked.evaluate(() => {
    globalThis.gl = kit.context();
    globalThis.targets = ['left', 'right'].map((name) => {
      const renderbuffer = gl.createRenderbuffer();
      gltape.label(renderbuffer, name);
      gl.bindRenderbuffer(gl.RENDERBUFFER, renderbuffer);
      gl.renderbufferStorageMultisample(gl.RENDERBUFFER, 4, gl.RGBA8, 4, 4);
      const target = kit.framebuffer(gl, { COLOR_ATTACHMENT0: renderbuffer });
      kit.clear(gl, 1, 0, 0);
      return target;
    });
    gl.bindFramebuffer(gl.FRAMEBUFFER, null);
  });
  await viewer.open(await record(() => kit.clear(gl, 0, 1, 0)));
  await viewer.showTab('Summary');
  const note = viewer.page.locator('.summary .notice', { hasText: 'The renderbuffer is multisampled' });
  await expect(note).toHaveCount(1);
  await expect(note.getByRole('link')).toHaveText([/left/, /right/]);
  await expect(viewer.button('1 note')).toBeVisible();
});
