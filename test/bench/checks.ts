// Times the rules on one frame of 10,000 calls and one of 100,000. The replay that comes before them is left out.

import { chromium } from 'playwright-core';
import { bufferHistoryOf } from '../../analysis/buffers/history.ts';
import { runChecks } from '../../analysis/checks/run-checks.ts';
import { openCapture } from '../../core/format/container/open.ts';
import config from '../../playwright.config.ts';
import { startServer } from '../support/server.ts';

const server = await startServer({
  '/hooked.html':
    '<!doctype html><body><script src="/dist/recorder.js"></script><script src="/test/fixtures/gl-kit.js"></script>',
});
const browser = await chromium.launch(config.use?.launchOptions);
const page = await browser.newPage();

/** Each draw has an upload, a pointer and a uniform of its own. Half are of new buffers, and all have a mistake. */
async function record(calls: number): Promise<Uint8Array> {
  await page.goto(`${server.origin}/hooked.html`);
  const base64 =
    await page.evaluate<string>(`import('/test/fixtures/mistakes/stage.js').then(async ({ createStage, IDENTITY, CORNERS }) => {
    gltape.start();
    const s = createStage();
    const { gl } = s;
    s.paint('uniform sampler2D map;', 'texture2D(map, vec2(.5))');
    const [texture, matrix, shared] = [s.texture(), s.uniform('matrix'), kit.buffer(gl, ${calls} * 4)];
    gl.enable(gl.RASTERIZER_DISCARD);
    for (let n = 0; n < ${calls} / 12; n++) {
      gl.bindBuffer(gl.ARRAY_BUFFER, shared);
      gl.bufferSubData(gl.ARRAY_BUFFER, n * 32, new Float32Array(CORNERS).fill(n, 0, 1));
      s.point(0, 2, 0, n * 32);
      gl.uniformMatrix4fv(matrix, false, IDENTITY.with(12, n));
      gl.bindTexture(gl.TEXTURE_2D, texture);
      s.draw(4);
      s.feed(0, CORNERS, 2);
      s.draw(5);
    }
    return (await gltape.stop()).toBase64();
  })`);
  return new Uint8Array(Buffer.from(base64, 'base64'));
}

const files = [await record(10_000), await record(100_000)];
await Promise.all([browser.close(), server.close()]);

// The first run warms the JavaScript engine up.
for (const [n, file] of [files[0], ...files].entries()) {
  const capture = openCapture(file);
  const start = process.cpuUsage();
  Array.from(runChecks(capture, bufferHistoryOf(capture), { errors: new Map(), collapses: () => false }));
  const { user, system } = process.cpuUsage(start);
  const each = (user + system) / capture.callCount;
  if (n > 0)
    console.log(
      `${capture.callCount} calls: ${Math.round((user + system) / 1000)} ms of CPU, ${each.toFixed(1)} µs a call`,
    );
}
