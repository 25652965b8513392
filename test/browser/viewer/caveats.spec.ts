import { writeFile } from 'node:fs/promises';
import { expect } from '@playwright/test';
import { commandJson, runCommand } from '../../support/command.ts';
import { recordMarked } from '../../support/experiments.ts';
import { expectAccessible, test } from './fixtures.ts';

/** WebGL 1 can draw to a texture of three half floats, and WebGL 2 can't. */
function throughRgbTarget() {
  const gl = kit.context({ api: 'webgl', width: 8, height: 8 });
  const { HALF_FLOAT_OES } = gl.getExtension('OES_texture_half_float');
  const texture = kit.texture(gl);
  gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGB, 1, 1, 0, gl.RGB, HALF_FLOAT_OES, null);
  kit.framebuffer(gl, { COLOR_ATTACHMENT0: texture });
  kit.clear(gl, 0.5);
  mark('clear');
  gl.bindFramebuffer(gl.FRAMEBUFFER, null);
  kit.cover(gl, 'uniform sampler2D image; void main() { gl_FragColor = texture2D(image, at); }');
  kit.draw(gl);
  mark('draw');
}

test('an answer from a second replay that differs from the first says so, and why', async ({
  hooked,
  viewer,
}, info) => {
  const { file, at } = await recordMarked(hooked, throughRgbTarget);
  const caveat = new RegExp(`may be wrong.* in 64 of 64 pixels: .*WebGL 2, which refuses call ${at.clear}, clear`);
  const path = info.outputPath('rgb.gltape');
  await writeFile(path, file);
  expect((await commandJson('pixel', path, '1', '1', '--software')).caveats).toEqual([expect.stringMatching(caveat)]);
  const { stdout, stderr } = await runCommand(['explain', path, '--software']);
  expect(stdout + stderr).toMatch(caveat);

  await viewer.open(file);
  await viewer.goTo(at.draw);
  await viewer.canvas.click();
  await viewer.showTab('Pixel');
  await expect(viewer.page.getByRole('tabpanel').getByRole('note', { name: 'Caveats' })).toHaveText(caveat);
  await expectAccessible(viewer.page);
});
