import { rm, stat } from 'node:fs/promises';
import { expect } from '@playwright/test';
import { openCapture } from '../../core/format/container/open.ts';
import { replayToPixels } from '../support/command.ts';
import { expectExact, test } from '../support/recorder-page.ts';

test('keeps every one of 100,000 calls in a frame', { tag: '@long' }, async ({ hooked, replayer }) => {
  const SIDE = 224;
  const run = await hooked.evaluate(async (side) => {
    const gl = kit.context({ width: side, height: side });
    const program = kit.program(
      gl,
      `3 uniform vec4 dot; out vec2 tint;
      void main() { tint = dot.zw; gl_PointSize = 1.; gl_Position = vec4((dot.xy + .5) / ${side / 2}. - 1., 0, 1); }`,
      '3 in vec2 tint; out vec4 c; void main() { c = vec4(tint, 1, 1); }',
    );
    const dot = gl.getUniformLocation(program, 'dot');
    const next = kit.random(1);
    const capture = gltape.capture();
    await kit.frame();
    for (let n = 0; n < side * side; n++) {
      gl.uniform4f(dot, n % side, Math.floor(n / side), next(), next());
      gl.drawArrays(gl.POINTS, 0, 1);
    }
    return { pixels: Uint8Array.from(kit.pixels(gl)), file: await capture };
  }, SIDE);
  // Each draw has a pixel of its own.
  expect(run.pixels.filter((byte, n) => n % 4 === 2 && byte === 255)).toHaveLength(SIDE * SIDE);
  expect(openCapture(run.file)).toMatchObject({ callCount: 2 * SIDE * SIDE + 1, frameCount: 1 });
  await expectExact(replayer, run);
});

/** Runs in the page: 128 MB of buffers and 128 MB of textures, of which every byte goes into the picture. */
async function drawFromLargeData(fromLoad) {
  if (fromLoad) gltape.start();
  const gl = kit.context({ width: 64, height: 16 });
  const SIDE = 1024;
  const words = new Uint32Array(SIDE * SIDE * 4);
  const next = kit.random(1);
  const noise = () => {
    for (let n = 0; n < words.length; n++) words[n] = next() * 2 ** 32;
    return words;
  };
  const textureFrom = (source) => {
    const texture = kit.texture(gl);
    gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA32UI, SIDE, SIDE, 0, gl.RGBA_INTEGER, gl.UNSIGNED_INT, source);
    return texture;
  };
  const textures = Array.from({ length: 8 }, () => textureFrom(noise()));
  const buffers = Array.from({ length: 8 }, () => kit.buffer(gl, noise()));
  kit.cover(
    gl,
    `3 uniform highp usampler2D t; out vec4 c;
    void main() {
      ivec2 corner = ivec2(at * 8.) * 128;
      uvec4 sum = uvec4(0);
      for (int n = 0; n < 128 * 128; n++) sum = sum * 31u + texelFetch(t, corner + ivec2(n % 128, n / 128), 0);
      c = vec4(sum % 251u) / 255.;
    }`,
  );
  if (!fromLoad) gltape.start();
  for (const [n, object] of [...textures, ...buffers].entries()) {
    if (n < textures.length) gl.bindTexture(gl.TEXTURE_2D, object);
    else {
      gl.bindBuffer(gl.PIXEL_UNPACK_BUFFER, object);
      gl.deleteTexture(textures[n - textures.length]);
      textureFrom(0);
    }
    gl.viewport((n % 8) * 8, (n >> 3) * 8, 8, 8);
    kit.draw(gl);
  }
  const pixels = kit.pixels(gl);
  const error = gl.getError();
  const file = await gltape.stop();
  const link = Object.assign(document.createElement('a'), { download: 'large.gltape' });
  link.href = URL.createObjectURL(new Blob([file]));
  link.click();
  return { pixels, error };
}

for (const fromLoad of [true, false]) {
  const title = `keeps 256 MB of buffers and textures ${fromLoad ? 'from load' : 'mid-run'}`;
  test(title, { tag: '@long' }, async ({ hooked }, info) => {
    test.slow();
    const [download, { pixels, error }] = await Promise.all([
      hooked.waitForEvent('download', { timeout: 0 }),
      hooked.evaluate(drawFromLargeData, fromLoad),
    ]);
    const path = info.outputPath('large.gltape');
    await download.saveAs(path);
    await hooked.close();
    expect(error).toBe(0);
    expect(new Set(new Uint32Array(Uint8Array.from(pixels).buffer)).size).toBe(64 * 16);
    expect((await stat(path)).size).toBeGreaterThan(256 << 20);
    const replayed = await replayToPixels(path);
    await rm(path);
    expect(replayed.result).toMatchObject({ verdict: 'exact', mismatches: [] });
    expect(replayed.pixels.equals(Buffer.from(pixels)), 'the same pixels').toBe(true);
  });
}
