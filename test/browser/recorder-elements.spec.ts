import { expect } from '@playwright/test';
import { launchOptionsFor } from '../support/drivers.ts';
import { callsOf, expectExact, test } from '../support/recorder-page.ts';

test.use({ launchOptions: launchOptionsFor('swiftshader', ['--enable-blink-features=CanvasDrawElement']) });

test('a texture made from an element replays, whether it was made before the capture or in it', async ({
  hooked,
  replayer,
}) => {
  test.skip(await hooked.evaluate(() => WebGL2RenderingContext.prototype.texElementImage2D?.length !== 3));
  const runs = await hooked.evaluate(async () => {
    const gl = kit.context();
    gl.canvas.setAttribute('layoutsubtree', '');
    // Its rounded corners leave clear pixels in its first row and column.
    gl.canvas.innerHTML =
      '<div style="width: 21px; height: 13px; border-radius: 5px; background: linear-gradient(red, blue)">';
    const element = gl.canvas.firstChild;
    await kit.shown();
    kit.cover(gl, '3 uniform sampler2D map; out vec4 c; void main() { c = texture(map, at); }');
    const uploads = [
      [gl.RGBA8, element],
      [gl.SRGB8_ALPHA8, gl.canvas.captureElementImage(element), { width: 9, height: 30 }],
      [gl.RGBA16F, element],
    ];
    const runs = [];
    for (const source of uploads) {
      const upload = () => {
        kit.texture(gl);
        gl.texElementImage2D(gl.TEXTURE_2D, ...source);
      };
      upload();
      runs.push(await kit.recordFrame(gl, () => kit.draw(gl)));
      runs.push(await kit.recordFrame(gl, () => [upload(), kit.draw(gl)]));
    }
    return runs;
  });
  for (const run of runs) await expectExact(replayer, run);
  const uploads = runs.flatMap(({ file }) => callsOf(file).filter(({ name }) => name === 'texImage2D'));
  expect(uploads.map(({ args }) => args.at(-1))).toMatchObject([
    { source: 'Element', width: 21, height: 13 },
    { width: 9, height: 30 },
    { width: 21, height: 13 },
  ]);
});
