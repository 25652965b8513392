import { expect } from '@playwright/test';
import { recordMarked } from '../../support/experiments.ts';
import { test } from './fixtures.ts';

/** Draws from an interleaved buffer, from another one, past that one's end, with a base vertex, and of NaN. */
function interleaved() {
  const gl = kit.context({ width: 8, height: 8 });
  const program = kit.program(
    gl,
    `3 layout(location = 0) in vec2 corner; layout(location = 1) in float shade; out float v;
    void main() { v = shade; gl_Position = vec4(corner, 0, 1); }`,
    '3 uniform float gain; uniform sampler2D map; in float v; out vec4 c; void main() { c = vec4(v * gain, texture(map, vec2(0)).g, 0, 1); }',
  );
  kit.texture(gl);
  gl.uniform1f(gl.getUniformLocation(program, 'gain'), 1);
  const feed = (name, shade) => {
    gltape.label(kit.buffer(gl, new Float32Array([-1, -1, shade, 0, 1, -1, 0.5, 0, -1, 1, 0.75, 0])), name);
    gl.vertexAttribPointer(0, 2, gl.FLOAT, false, 16, 0);
    mark('pointer');
    gl.vertexAttribPointer(1, 1, gl.FLOAT, false, 16, 8);
    for (const location of [0, 1]) gl.enableVertexAttribArray(location);
    gl.drawArrays(gl.TRIANGLES, 0, 3);
    mark(name);
  };
  feed('first', 0.25);
  feed('second', 1);
  gl.vertexAttribPointer(1, 1, gl.FLOAT, false, 16, 64);
  gl.drawArrays(gl.TRIANGLES, 0, 3);
  mark('beyond');
  gl.vertexAttribPointer(1, 1, gl.FLOAT, false, 16, 8);
  kit.buffer(gl, new Uint8Array([0, 1]), gl.ELEMENT_ARRAY_BUFFER);
  gl.getExtension('WEBGL_draw_instanced_base_vertex_base_instance').drawElementsInstancedBaseVertexBaseInstanceWEBGL(
    gl.LINES,
    2,
    gl.UNSIGNED_BYTE,
    0,
    1,
    1,
    0,
  );
  mark('based');
  gl.bindFramebuffer(gl.FRAMEBUFFER, gl.createFramebuffer());
  gl.getExtension('EXT_color_buffer_float');
  const target = gl.createRenderbuffer();
  gl.bindRenderbuffer(gl.RENDERBUFFER, target);
  gl.renderbufferStorage(gl.RENDERBUFFER, gl.RGBA32F, 4, 4);
  gl.framebufferRenderbuffer(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.RENDERBUFFER, target);
  gl.uniform1f(gl.getUniformLocation(program, 'gain'), Number.NaN);
  gl.drawArrays(gl.TRIANGLES, 0, 3);
  mark('nan');
}

test('byte links, state links and edits say what is so', async ({ viewer, hooked }) => {
  const { file, at } = await recordMarked(hooked, interleaved);
  const { page, button, status } = viewer;
  await viewer.open(file);
  const details = page.getByRole('tabpanel');
  const [picked, byteBox] = [status('Picked byte'), page.getByRole('spinbutton', { name: 'Go to byte' })];
  const shownBuffer = page.getByRole('combobox', { name: 'Buffer' }).locator(':checked');

  await test.step('a link lands on its own byte, whatever is selected, and holds for its call alone', async () => {
    await viewer.goTo(at.first);
    await viewer.showTab('Mesh');
    await button('Next triangle').click();
    await details.getByRole('link', { name: 'shade at 8' }).click();
    await expect(picked).toContainText('shade[0] = 0.25');
    await expect(byteBox).toHaveValue('8');
    await expect(page.locator('.buffer-facts')).toContainText('48 bytes uploaded in the one frame captured');
    await viewer.goTo(at.second);
    await expect(shownBuffer).toContainText('"second"');
  });

  await test.step('the strip moves on with each key, and Enter settles a byte past the end', async () => {
    const strip = page.getByRole('slider', { name: 'The whole buffer' });
    for (const key of ['Home', 'ArrowRight', 'ArrowRight', 'ArrowRight']) await strip.press(key);
    await expect(byteBox).toHaveValue('3');
    await byteBox.fill('999');
    await byteBox.press('Enter');
    await expect(byteBox).toHaveValue('47');
  });

  await test.step("a byte that no cell holds shows no other's value", async () => {
    await button('Table').click();
    await byteBox.fill('13');
    await expect(picked).toHaveText(/^in no column/);
    await viewer.goTo(at.beyond);
    await viewer.showTab('Wiring');
    await details.getByRole('link', { name: 'offset 64' }).click();
    await expect(picked).toHaveText('past the end: the buffer has 48 bytes');
  });

  await test.step('a letter in a drop-down switches no call off', async () => {
    await page.getByRole('combobox', { name: 'Buffer' }).press('x');
    await viewer.goTo(at.second);
    await expect(page.getByRole('list', { name: 'Edits' })).toHaveCount(0);
  });

  await test.step('an index is shown as its bytes hold it, and NaN in its own colour', async () => {
    await viewer.goTo(at.based);
    await viewer.showTab('Mesh');
    const row = page.getByRole('grid', { name: 'Vertices' }).getByRole('row').nth(2);
    await expect(row.locator('.leading')).toHaveText(['1', '1 + 1', '2']);
    await viewer.goTo(at.nan);
    await viewer.showTab('Pixel');
    await button('Pick the middle one').click();
    await expect(details.locator('.pixel-value:has-text("NaN") .swatch')).toHaveCSS(
      'background-color',
      'rgb(255, 0, 255)',
    );
    await viewer.goTo(at.second);
  });

  await test.step('a pointer leads to the call that set it, and the filter stays', async () => {
    await viewer.showTab('State');
    const filter = page.getByRole('searchbox', { name: 'Filter state' });
    await filter.fill('corner');
    await viewer.showTab('Call');
    await viewer.showTab('State');
    await expect(filter).toHaveValue('corner');
    await expect(viewer.tree('State').locator('.row:has-text("0 corner") .origin')).toHaveText(`call ${at.pointer}`);
    await filter.fill('');
  });

  await test.step('the list of edits has all that is applied, and nothing that GL refuses', async () => {
    const edits = page.getByRole('list', { name: 'Edits' }).getByRole('listitem');
    const box = (name) => page.getByLabel(`New value of ${name}`);
    const edit = async (name, value) => {
      await button(`Edit ${name}`).click();
      await (/^BLEND/.test(name) ? box(name).selectOption(value) : box(name).fill(value));
      await button('Apply').click();
    };
    const refused = async (name, value, reason) => {
      await edit(name, value);
      await expect(details.getByRole('alert')).toContainText(reason);
      await box(name).press('Escape');
    };
    await edit('BLEND_SRC_RGB', 'CONSTANT_COLOR');
    await edit('BLEND_DST_RGB', 'ONE');
    await refused('BLEND_DST_RGB', 'CONSTANT_ALPHA', 'constant alpha');
    await refused('VIEWPORT', '0 0 -1 4', 'negative');
    await refused('map', '250', 'texture units');
    await expect(edits).toHaveText([`BLEND_SRC_RGB is CONSTANT_COLOR and BLEND_DST_RGB is ONE at call ${at.second}`]);
    await button('Undo all').click();

    const forAll = page.getByRole('checkbox', { name: 'All draws' });
    await button('Edit gain').click();
    await forAll.check();
    await button('Apply').click();
    await button('Edit gain').click();
    await expect(forAll).toBeChecked();
    await forAll.uncheck();
    await button('Apply').click();
    await expect(edits).toHaveText([`gain is 1 at call ${at.second}`]);
  });
});
