import { expect } from '@playwright/test';
import { openCapture } from 'gltape';
import { test } from '../support/recorder-page.ts';

const SESSIONS = {
  'the emulator': { api: 'webgl2' },
  'a layer': { api: 'webgl2', standIn: true },
  'a layer in WebGL 1': { api: 'webgl', standIn: true },
  'a layer in WebGL 1 that the page never clears': { api: 'webgl', standIn: true, clears: false },
  'an antialiased layer that the page never clears': { api: 'webgl2', standIn: true, samples: 4, clears: false },
};

const WAYS = {
  'from load': 'gltape.start(); await startSession(options); const shown = await drawFrames(3);',
  'in mid-run':
    'await startSession(options); await drawFrames(2); const file = gltape.capture({ frames: 3 }); const shown = await drawFrames(3);',
  armed: 'await startSession(options); gltape.arm({ seconds: 0.05 }); const shown = await drawFrames(20);',
};

for (const [name, options] of Object.entries(SESSIONS)) {
  for (const [n, [way, script]] of Object.entries(WAYS).entries()) {
    const tag = name === 'a layer' || n === 1 ? [] : '@long';
    test(`${name} replays with both eyes, ${way}`, { tag }, async ({ page, origin, browser }) => {
      await page.setViewportSize({ width: 96, height: 40 });
      await page.addInitScript(() => {
        const classes = [WebGLRenderingContext, WebGL2RenderingContext];
        globalThis.unhooked = Object.fromEntries(
          classes.map(({ name, prototype }) => [name, Object.getOwnPropertyDescriptors(prototype)]),
        );
        for (const own of Object.values(unhooked))
          for (const [key, { value }] of Object.entries(own)) if (typeof value !== 'function') delete own[key];
      });
      await page.goto(`${origin}/hooked.html`);
      for (const url of ['/node_modules/iwer/build/iwer.min.js', '/test/fixtures/xr-stage.js'])
        await page.addScriptTag({ url });
      const { file, error, blue } = await page.evaluate(`(async (options) => {
        ${script}
        return { ...shown, file: await (typeof file === 'object' ? file : gltape.stop()) };
      })(${JSON.stringify(options)})`);
      const capture = await openCapture(file, { browser });
      const { frames } = capture.frames();
      expect(capture.info().version, 'a reader of version 1 knows no layers').toBe(options.standIn ? 2 : 1);
      if (way === 'armed') expect(frames.length).toBeLessThan(20);
      else expect(frames).toHaveLength(3);
      expect(frames.map(({ draws }) => draws)).toEqual(frames.map(() => 4));
      expect([error, await capture.verify()]).toMatchObject([
        0,
        { verdict: 'exact', errors: [], compared: { pictures: frames.length * (options.standIn ? 2 : 1) } },
      ]);

      const { width, height, pixels } = await capture.picture();
      const colorAt = (x) => [...pixels.subarray((20 * width + x) * 4).slice(0, 3)];
      expect([width, height, colorAt(24), colorAt(72)]).toEqual([96, 40, [0, 255, blue - 1], [255, 0, blue]]);
      expect(await capture.explain()).toMatchObject({ verdict: 'depth' });
      expect((await capture.check()).findings.filter(({ severity }) => severity !== 'advice')).toEqual([]);
      await capture.close();
    });
  }
}
