import { join } from 'node:path';
import { expect } from '@playwright/test';
import { lastCanvasPaint, listPaints } from '../../analysis/images/paint-targets.ts';
import { openCapture } from '../../core/format/container/open.ts';
import { flipRows } from './command.ts';
import { projectRoot } from './server.ts';

/** Each scene, with calls that show that the engine took the path that the scene is there for. */
export const SCENES = {
  'three.html?': ['drawElementsInstanced'],
  'three-effects.html?': ['stencilFunc'],
  'three-meshes.html?': ['multiDrawElementsWEBGL', 'blitFramebuffer'],
  'babylon.html?': ['drawElementsInstanced'],
  'babylon-effects.html?': ['beginTransformFeedback', 'blitFramebuffer'],
  'babylon-effects.html?webgl1': ['drawArraysInstancedANGLE'],
  'babylon-meshes.html?': ['framebufferTextureLayer'],
  'babylon-meshes.html?webgl1': ['drawElementsInstancedANGLE'],
  'pixi.html?': ['stencilOp'],
  'pixi-effects.html?': ['stencilOp', 'bindVertexArray'],
  'pixi-effects.html?webgl1': ['stencilOp', 'bindVertexArrayOES'],
  'regl.html?': ['drawElementsInstancedANGLE'],
  'regl-effects.html?': ['drawBuffersWEBGL'],
};

/** Loads a page of test/fixtures/scenes with the recorder. Gives a list that collects the page's complaints. */
export async function openScene(page, url, { fromLoad }) {
  const complaints = [];
  page.on('pageerror', ({ message }) => complaints.push(message));
  page.on('console', (line) => /GL_INVALID|WebGL: /.test(line.text()) && complaints.push(line.text()));
  // An engine may fetch assets of its own, and a test must not depend on them.
  await page.route?.(
    ({ origin }) => origin !== new URL(url).origin,
    (route) => {
      complaints.push(`It asked for ${route.request().url()}`);
      return route.abort();
    },
  );
  await page.addInitScript({ path: join(projectRoot, 'dist/recorder.js') });
  if (fromLoad) await page.addInitScript('gltape.start()');
  await page.goto(url);
  await expect
    .poll(async () => complaints[0] ?? page.evaluate('typeof drawFrames'), { timeout: 60_000 })
    .not.toBe('undefined');
  expect(complaints).toEqual([]);
  return complaints;
}

function asRun({ file, bottomUp, width, height, error }, colours) {
  expect(error, "the page's GL error").toBe(0);
  const pixels = flipRows(Buffer.from(bottomUp, 'base64'), height);
  expect(new Set(wordsOf(pixels)).size, 'colours in the page').toBeGreaterThan(colours);
  const bytes = new Uint8Array(Buffer.from(file, 'base64'));
  // An engine may try out other contexts before it makes its own.
  const { context } = lastCanvasPaint(listPaints(openCapture(bytes)));
  return { file: bytes, context, pixels, width, height };
}

const wordsOf = (pixels) => new Uint32Array(new Uint8Array(pixels).buffer);

/** Draws some frames, and ends the recording that began at load. */
export const captureFromLoad = (page, frames, colours = 1000) =>
  page
    .evaluate(async (frames) => ({ ...(await drawFrames(frames)), file: (await gltape.stop()).toBase64() }), frames)
    .then((run) => asRun(run, colours));

/** Draws some frames with no recording, and captures the next two. */
export const captureMidRun = (page, framesBefore, colours = 1000) =>
  page
    .evaluate(async (framesBefore) => {
      await drawFrames(framesBefore);
      await new Promise((resolve) => setTimeout(resolve));
      const [file, shown] = await Promise.all([gltape.capture({ frames: 2 }), drawFrames(2)]);
      return { ...shown, file: file.toBase64() };
    }, framesBefore)
    .then((run) => asRun(run, colours));

export function expectSamePicture(replayed, shown) {
  expect([replayed.width, replayed.height]).toEqual([shown.width, shown.height]);
  const expected = wordsOf(shown.pixels);
  const differing = wordsOf(replayed.pixels).filter((pixel, index) => pixel !== expected[index]);
  expect(differing.length, 'differing pixels').toBe(0);
}
