import { expect } from '@playwright/test';
import { FUNCTIONS } from '../../../core/api/functions.ts';
import { packCapture } from '../../../core/format/pack.ts';
import { captureApp, lastDraws, openApp } from '../../support/apps.ts';
import { recordMarked } from '../../support/experiments.ts';
import { recordingOf, upload } from '../../support/written-capture.ts';
import { expectAccessible, test } from './fixtures.ts';

function texturedAndHidden() {
  const gl = kit.context({ width: 8, height: 8 });
  kit.cover(gl, 'uniform sampler2D map; void main() { gl_FragColor = texture2D(map, at) * at.x; }');
  gltape.label(gl.getParameter(gl.ARRAY_BUFFER_BINDING), 'corners');
  gl.bufferSubData(gl.ARRAY_BUFFER, 8, new Float32Array([2]));
  mark('write');
  const texture = gl.createTexture();
  gltape.label(texture, '<b>bricks</b>');
  gl.bindTexture(gl.TEXTURE_2D, texture);
  gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, 1, 1, 0, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array([200, 100, 0, 255]));
  mark('upload');
  gl.blendFunc(gl.SRC_ALPHA, gl.ONE);
  gl.enable(gl.DEPTH_TEST);
  gl.depthFunc(gl.GREATER);
  mark('depthFunc');
  gl.clearColor(0, 0, 1, 1);
  gl.clear(gl.COLOR_BUFFER_BIT);
  mark('clear');
  kit.draw(gl);
  mark('hidden');
  gl.disable(gl.DEPTH_TEST);
  gl.viewport(0, 0, 4, 8);
  kit.draw(gl);
  mark('shown');
}

test('a capture opens on the overview of its last draw, and each part leads to its detail', async ({
  viewer,
  hooked,
}) => {
  const { file, at } = await recordMarked(hooked, texturedAndHidden);
  const { page, status, button } = viewer;
  await viewer.open(file);
  const details = page.getByRole('tabpanel');
  const fact = (name) => details.getByRole('region', { name, exact: true });
  const rowsOf = (name) => fact(name).getByRole('treeitem');

  await expect(details).toContainText('Click what looks wrong in the picture');
  await expect(status('Verdict')).toContainText('32 pixels');
  await expect(fact('Geometry')).toContainText('3 vertices as TRIANGLES');
  await expect(rowsOf('State'), 'what a switch that is off makes idle is left out').toHaveText([
    /^VIEWPORT \[0, 0, 4, 8\]/,
  ]);
  await expect(fact('Writes to').getByRole('listitem')).toHaveText(['color canvas']);
  const texture = fact('Textures').getByRole('link', { name: 'map <b>bricks</b>' });
  const colorOf = (canvas) => [...canvas.getContext('2d').getImageData(0, 0, 1, 1).data];
  expect(await texture.locator('canvas').evaluate(colorOf)).toEqual([200, 100, 0, 255]);
  await expectAccessible(page);

  await texture.press('Enter');
  await expect(details.getByRole('combobox', { name: 'Image to show' }).locator(':checked')).toContainText('bricks');
  await expect(details, 'the link that had the focus is gone').toBeFocused();
  await button('Back').click();
  await fact('Shaders').getByRole('link', { name: 'vertex shader' }).click();
  await expect(details.getByRole('textbox', { name: 'Source of the vertex shader' })).toBeVisible();
  await button('Back').click();
  await fact('Geometry').getByRole('link', { name: 'p', exact: true }).click();
  await expect(details.getByRole('grid', { name: 'Bytes' })).toContainText('40');
  await viewer.showTab('Overview');
  await viewer.showTab('Geometry');
  await expect(page.getByRole('tabpanel', { name: 'Buffer' }), 'a tab comes back to its last view').toBeVisible();
  await viewer.showTab('Overview');

  await viewer.goTo(at.clear);
  await expect(rowsOf('State')).toHaveText([/^COLOR_CLEAR_VALUE \[0, 0, 1, 1\]/]);
  await expect(fact('Writes to').getByRole('listitem')).toHaveText(['color canvas']);
  await viewer.goTo(at.depthFunc);
  await expect(rowsOf('Arguments')).toHaveText(['func GREATER']);
  await expect(rowsOf('Changes')).toHaveText(['Depth', /^DEPTH_FUNC GREATER/]);
  await viewer.goTo(at.upload);
  await expect(fact('Changes').getByRole('listitem')).toHaveText(['texture <b>bricks</b>']);
  await viewer.goTo(at.write + 1);
  await expect(fact('Changes')).toContainText(/texture#\d+ "<b>bricks/);
  await viewer.goTo(at.write);
  await expect(fact('Changes')).toContainText(/The bytes of buffer#\d+ "corners"/);

  await viewer.goTo(at.hidden);
  await expect(rowsOf('State')).toHaveText([/^DEPTH_TEST true/, /^DEPTH_FUNC GREATER/]);
  await expect(status('Verdict')).toContainText('depth test');
  await status('Verdict').getByRole('link').click();
  const stages = page.getByRole('region', { name: 'Explanation' }).getByRole('listitem');
  await expect(stages).toContainText(['3 vertices', /^1 primitive$/]);
});

test("names a three.js draw's object, material, geometry and textures, or gives the line that would", async ({
  viewer,
  browser,
  origin,
}) => {
  const app = await browser.newPage();
  await openApp(app, origin, 'three.html');
  const file = await captureApp(app).finally(() => app.close());
  await viewer.open(file);
  const details = viewer.page.getByRole('tabpanel');
  const fact = (name) => details.getByRole('region', { name, exact: true });
  await expect(details.getByRole('heading', { level: 2 })).toHaveText('VignetteShader');
  const draws = lastDraws(file);
  // The two share a program.
  for (const [object, material] of [
    ['Cup', 'Steel'],
    ['Vase', 'Brass'],
  ]) {
    await viewer.goTo(draws.findLast((draw) => draw.object === object).call);
    await expect(details.locator('.overview-heading')).toContainText(`${object}in Scene › Table`);
    await expect(fact('Material').locator('b')).toHaveText(material);
  }
  await expect(fact('Textures')).toContainText('map Engraving');
  await expect(fact('Geometry')).toContainText('VaseGeo');
  await expect(details).not.toContainText('attach(');
  await fact('Geometry').getByRole('link', { name: 'normal' }).click();
  await expect(details.getByRole('combobox', { name: 'Buffer' }).locator(':checked')).toContainText('VaseGeo normal');

  const creation = { fn: FUNCTIONS.find(({ name }) => name === '@create'), args: [4, 2] };
  const unnamed = recordingOf([creation], [upload(new Uint8Array(4))]);
  unnamed.description.contexts = unnamed.description.contexts.map((context) => ({
    ...context,
    engine: { name: 'MapLibre', attached: false },
  }));
  await viewer.open(await packCapture(unnamed), 'map.gltape');
  await expect(details.locator('code.to-copy')).toHaveText('globalThis.gltape?.attach(map);');
});
