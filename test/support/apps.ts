import { join } from 'node:path';
import { expect } from '@playwright/test';
import { build } from 'vite';
import { callJson } from '../../analysis/calls/calls.ts';
import { argument } from '../../core/api/arguments.ts';
import { openCapture } from '../../core/format/container/open.ts';
import { StateCursor } from '../../core/state/state-cursor.ts';
import { openScene } from './scenes.ts';
import { projectRoot, startServer } from './server.ts';

/** Loads a page of test/fixtures/apps with the recorder. */
export const openApp = (page, origin, app, fromLoad = false) =>
  openScene(page, `${origin}/test/fixtures/apps/${app}`, { fromLoad });

/** Serves a three.js app, bundled and minified, as the app `bundle.html`. */
export async function serveMinified(script) {
  const input = join(projectRoot, 'test/fixtures/apps', script);
  const { output } = await build({
    configFile: false,
    logLevel: 'error',
    build: { write: false, rolldownOptions: { input } },
  });
  expect(output[0].code).not.toContain('class WebGLRenderer');
  return startServer({
    '/test/fixtures/apps/bundle.html': '<body><script type="module" src="/bundle.js"></script>',
    '/bundle.js': output[0].code,
  });
}

export const fileFrom = (base64) => new Uint8Array(Buffer.from(base64, 'base64'));

/** Draws a frame with no recording, and captures the next. */
export const captureApp = (page, options = {}) =>
  page
    .evaluate(async (options) => {
      await drawFrames(1);
      await new Promise((resolve) => setTimeout(resolve));
      const [file] = await Promise.all([gltape.capture(options), drawFrames(1)]);
      return file.toBase64();
    }, options)
    .then(fileFrom);

/** Records three-hitches.html from its frame 2 on. */
export async function recordHitches(page, origin, query, frames) {
  await openApp(page, origin, `three-hitches.html?${query}`);
  const file = await page.evaluate(async (frames) => {
    await drawFrames(2);
    await new Promise((resolve) => setTimeout(resolve));
    return (await Promise.all([gltape.capture({ frames }), drawFrames(frames)]))[0].toBase64();
  }, frames);
  return fileFrom(file);
}

/** The draws of the last frame, each with its subject and the labels of what is bound. */
export function lastDraws(file) {
  const capture = openCapture(file);
  const cursor = new StateCursor(capture);
  const labelOf = (object) => object && capture.ref(object.id)?.label;
  const draws = [];
  for (let call = capture.manifest.frameEnds.at(-2) ?? 0; call < capture.callCount; call++) {
    const record = capture.call(call);
    if (record.fn.category !== 'draw') continue;
    const state = cursor.seek(call).contexts[record.context];
    const { attributes, elementBuffer } = state.vertexArray.value;
    draws.push({
      call,
      ...callJson(capture, call).subject,
      count: argument(record, 'count'),
      program: labelOf(state.program.value),
      target: labelOf(state.drawFramebuffer.value),
      buffers: attributes.filter(({ enabled }) => enabled.value).map(({ pointer }) => labelOf(pointer.buffer)),
      indices: labelOf(elementBuffer.value),
      textures: state.units.flatMap(({ textures }) => labelOf(textures[0].value) ?? []),
    });
  }
  return draws;
}

/** The pages of test/fixtures/apps that draw a correct picture. */
export const CORRECT_APPS = ['three', 'three-oldest', 'three-webgpu', 'babylon', 'pixi', 'playcanvas', 'maplibre'];
