import { text } from 'node:stream/consumers';
import { expect } from '@playwright/test';
import { test } from './fixtures.ts';

/** Runs in the page. A quad whose second triangle faces back, in two instances; then a draw that reads too far. */
function quads() {
  const gl = kit.context({ width: 100, height: 100 });
  const vertex = `3 layout(location = 0) in vec2 position; layout(location = 1) in vec4 color; out vec4 tint;
    void main() { tint = color; gl_Position = vec4(position * .5, float(gl_InstanceID) * .25, 1); }`;
  kit.program(gl, vertex, '3 in vec4 tint; out vec4 pixel; void main() { pixel = tint; }');
  kit.buffer(gl, new Float32Array([-1, -1, 1, -1, -1, 1, 1, 1]));
  gl.vertexAttribPointer(0, 2, gl.FLOAT, false, 0, 0);
  gl.enableVertexAttribArray(0);
  gl.vertexAttrib4f(1, 0, 1, 0, 1);
  kit.buffer(gl, new Uint16Array([0, 1, 2, 2, 3, 1, 9]), gl.ELEMENT_ARRAY_BUFFER);
  gl.drawElements(gl.TRIANGLES, 4, gl.UNSIGNED_SHORT, 6);
  gl.drawElementsInstanced(gl.TRIANGLES, 6, gl.UNSIGNED_SHORT, 0, 2);
}

test('the mesh, the table and the canvas share one selection', async ({ viewer, record }) => {
  const { page, button, status } = viewer;
  await viewer.open(await record(quads));
  await viewer.showTab('Mesh');
  await button('Enlarge this pane').click();
  const rows = page.getByRole('grid', { name: 'Vertices' }).getByRole('row');
  const selected = page.getByRole('row', { selected: true });
  const before = page.getByLabel(/^Before the vertex shader/);
  /** The colour at shares of the 3D view's height from its middle, up and to the right. */
  const colorAt = (share) =>
    before.evaluate((canvas: HTMLCanvasElement, by) => {
      const [gl, pixel] = [canvas.getContext('webgl2'), new Uint8Array(4)];
      gl.readPixels(
        canvas.width / 2 + canvas.height * by,
        canvas.height * (0.5 + by),
        1,
        1,
        gl.RGBA,
        gl.UNSIGNED_BYTE,
        pixel,
      );
      return pixel[3] === 0 ? 'none' : ['red', 'green', 'blue'][pixel.indexOf(Math.max(...pixel.subarray(0, 3)))];
    }, share);
  const colors = async () => [await colorAt(-0.15), await colorAt(0.15)];

  await expect(page.getByRole('list', { name: 'Figures' })).toContainText(
    '6 vertices4 unique1.50× reuse2 triangles8 bytes per vertex',
  );
  await expect(rows.nth(5).getByRole('gridcell')).toHaveText(['4', '3', '1 1', '0 1 0 1', '0.5 0.5 0 1', '0 1 0 1']);
  await expect.poll(colors, 'a front face and a back face').toEqual(['blue', 'red']);

  const box = await before.boundingBox();
  await before.click({ position: { x: box.width / 2 + box.height * 0.15, y: box.height * 0.35 } });
  await expect(status('Selection')).toContainText('Triangle 1 of vertices 2, 3, 1 (back)');
  await expect(selected).toHaveCount(3);
  await expect(page.locator('.selection-outline .shape')).toHaveAttribute('d', 'M25 25L75 25L75 75Z');

  const canvas = await viewer.canvas.boundingBox();
  await viewer.canvas.click({ position: { x: canvas.width * 0.35, y: canvas.height * 0.65 } });
  await expect(status('Selection')).toContainText('Triangle 0 of vertices 0, 1, 2 (front)');
  await expect(status('Clicked object'), 'with no depth test the later is seen').toContainText('instance 1');
  await button('Previous instance').click();
  await page.getByRole('checkbox', { name: 'Hide later' }).check();
  await expect.poll(colors).toEqual(['blue', 'none']);
  await button('Next triangle').click();
  await button('1 front').click();
  await expect.poll(colors).toEqual(['none', 'red']);
  await page.getByLabel('Colour by').selectOption('color');
  await expect.poll(colors).toEqual(['none', 'green']);
  await page.getByLabel('Style').selectOption('wireframe');
  await expect.poll(colors).toEqual(['none', 'none']);

  await rows.nth(4).click();
  await page.keyboard.press('ArrowDown');
  await expect(status('Selection')).toContainText('Vertex 3index at 8position at 24');
  await button('Next instance').click();
  await expect(selected.getByRole('gridcell').nth(4)).toHaveText('0.5 0.5 0.25 1');
  const [saved] = await Promise.all([page.waitForEvent('download'), button('Save as CSV').click()]);
  expect((await text(await saved.createReadStream())).split('\r\n')[5]).toBe(
    '4,0,3,,1,1,0,1,0,1,0.5,0.5,0.25,1,0,1,0,1',
  );

  await page.keyboard.press('[');
  await expect(page.getByText('The draw reads vertex 9, but position has room for 4')).toBeVisible();
  await button('1 out of range').click();
  await expect(selected.getByRole('gridcell')).toHaveText(['3', 'out of range 9', '–', '0 1 0 1', '–', '–']);
  await page.keyboard.press(',');
  await button('Go to the next draw').click();
  await expect(rows).toHaveCount(5);
});
