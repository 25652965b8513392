import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import { openCapture } from '../../core/format/container/open.ts';
import { openService } from '../support/experiments.ts';
import { findingsOf, mistakesAmong } from '../support/mistakes.ts';
import { callsOf, test } from '../support/recorder-page.ts';
import { captureFromLoad, captureMidRun, openScene } from '../support/scenes.ts';
import { projectRoot } from '../support/server.ts';

const pagesIn = (folder) => readdirSync(join(projectRoot, folder)).filter((file) => file.endsWith('.html'));
const SCENES = [
  ...pagesIn('test/fixtures/scenes').map((file) => `${file}?`),
  ...['babylon-effects', 'babylon-meshes', 'pixi-effects'].map((name) => `${name}.html?webgl1`),
];

/** Gives two frames of each example of a folder, from load and in mid-run. */
async function* recordExamples(page, origin, folder) {
  await page.setViewportSize({ width: 200, height: 100 });
  await page.addInitScript({ path: join(projectRoot, 'dist/recorder.js') });
  await page.addInitScript(
    'gltape.start(); requestAnimationFrame = (callback) => { globalThis.nextFrame = callback; };',
  );
  for (const name of pagesIn(folder)) {
    await page.goto(`${origin}/${folder}/${name}`);
    for (const when of ['from load', 'mid-run']) {
      const base64 = await page.evaluate(async (when) => {
        if (when === 'mid-run') gltape.start();
        for (const milliseconds of [500, 700]) {
          nextFrame(milliseconds);
          gltape.endFrame();
        }
        return (await gltape.stop()).toBase64();
      }, when);
      yield { where: `${name}, ${when}`, file: new Uint8Array(Buffer.from(base64, 'base64')) };
    }
  }
}

test('a masked clear is a mistake only where it leaves something behind', async ({ hooked, replayer }) => {
  for (const target of ['canvas', 'preserved canvas', 'framebuffer']) {
    const { files, isBroken } = await hooked.evaluate(async (target) => {
      gltape.start();
      const gl = kit.context({ preserveDrawingBuffer: target === 'preserved canvas' });
      if (target === 'framebuffer') {
        const [COLOR_ATTACHMENT0, DEPTH_ATTACHMENT] = [gl.RGBA8, gl.DEPTH_COMPONENT16].map((format) => {
          const texture = kit.texture(gl);
          gl.texStorage2D(gl.TEXTURE_2D, 1, format, 32, 32);
          return texture;
        });
        kit.framebuffer(gl, { COLOR_ATTACHMENT0, DEPTH_ATTACHMENT });
      }
      kit.cover(gl, '3 out vec4 c; void main() { c = vec4(1); }');
      gl.enable(gl.DEPTH_TEST);
      const drawFrames = async () => {
        let isBroken = false;
        for (let frames = 0; frames < 2; frames++) {
          gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
          gl.depthMask(true);
          kit.draw(gl);
          gl.depthMask(false);
          isBroken = kit.pixels(gl, 1, 1)[0] === 0;
          await kit.shown();
        }
        return isBroken;
      };
      await drawFrames();
      const fromLoad = await gltape.stop();
      gltape.start();
      const isBroken = await drawFrames();
      const files = [fromLoad, await gltape.stop()];
      gl.getExtension('WEBGL_lose_context').loseContext();
      return { files, isBroken };
    }, target);
    expect(isBroken, target).toBe(target !== 'canvas');
    for (const file of files) {
      const rules = mistakesAmong(await findingsOf(replayer, file)).map(({ rule }) => rule);
      expect(rules, target).toEqual(isBroken ? ['masked-clear'] : []);
    }
  }
});

test('the example of a masked clear is broken from its second frame', async ({ page, origin }) => {
  await page.addInitScript(() => {
    const { drawElements } = WebGL2RenderingContext.prototype;
    globalThis.centres = [];
    WebGL2RenderingContext.prototype.drawElements = function (...args) {
      drawElements.apply(this, args);
      const pixel = new Uint8Array(4);
      this.readPixels(320, 160, 1, 1, this.RGBA, this.UNSIGNED_BYTE, pixel);
      centres.push(pixel[0] + pixel[1] + pixel[2] > 300 ? 'rectangle' : 'background');
    };
  });
  await page.goto(`${origin}/examples/broken/one-frame.html`);
  await expect.poll(() => page.evaluate('centres.slice(0, 3)')).toEqual(['rectangle', 'background', 'background']);
});

test.describe('whole pages', { tag: '@long' }, () => {
  test.slow();

  test('each broken page of the gallery gets the answer that it hides', async ({ page, origin, replayer }) => {
    for await (const { where, file } of recordExamples(page, origin, 'examples/broken')) {
      const answers = mistakesAmong(await findingsOf(replayer, file)).map(({ rule }) => rule);
      if (answers.length === 0) {
        const service = await openService(replayer, file);
        answers.push((await service.explain(openCapture(file).callCount - 1)).verdict);
      }
      expect.soft(answers, where).toEqual([await page.locator('#answer').textContent()]);
    }
  });

  test('the correct examples get no error and no warning', async ({ page, origin, replayer }) => {
    for await (const { where, file } of recordExamples(page, origin, 'examples/vertices')) {
      expect.soft(mistakesAmong(await findingsOf(replayer, file)), where).toEqual([]);
    }
  });

  for (const scene of SCENES) {
    test(`${scene} gets no error and no warning`, async ({ page, origin, replayer }) => {
      await openScene(page, `${origin}/test/fixtures/scenes/${scene}&width=160`, { fromLoad: true });
      // The scenes of glass have a few flat colours.
      const colours = scene.includes('glass') ? 4 : undefined;
      const runs = {
        'from load': await captureFromLoad(page, 3, colours),
        'mid-run': await captureMidRun(page, 2, colours),
      };
      await page.close();
      for (const [when, { file }] of Object.entries(runs)) {
        expect.soft(mistakesAmong(await findingsOf(replayer, file)), when).toEqual([]);
      }
      if (!['three.html?', 'babylon.html?'].includes(scene)) return;
      const service = await openService(replayer, runs['mid-run'].file);
      const verdicts = new Set();
      for (const { index, frame, fn } of callsOf(runs['mid-run'].file)) {
        if (frame === 0 && fn.category === 'draw') verdicts.add((await service.explain(index)).verdict);
      }
      expect(verdicts).toContain('drawn');
      expect([...verdicts].filter((verdict) => ['refused', 'empty', 'degenerate'].includes(verdict))).toEqual([]);
    });
  }
});
