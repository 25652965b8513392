import { expect } from '@playwright/test';
import { showTabOf } from '../support/tabs.ts';
import { drivePanel, test } from './fixtures.ts';

const PAGE = `<!doctype html><body><script src="/test/fixtures/gl-kit.js"></script><script>
  const gl = kit.context({ width: 100, height: 100 });
  const vertex = '3 layout(location = 0) in vec2 position; void main() { gl_Position = vec4(position, 0, 1); }';
  kit.program(gl, vertex, '3 out vec4 color; void main() { color = vec4(1); }');
  kit.buffer(gl, new Float32Array([-1, -1, 9, 1, -1, 9, -1, 1, 9, 0.75, 1, 9]));
  gl.vertexAttribPointer(0, 2, gl.FLOAT, false, 12, 0);
  gl.enableVertexAttribArray(0);
  kit.buffer(gl, new Uint16Array([0, 1, 2, 3, 2, 1]), gl.ELEMENT_ARRAY_BUFFER);
  setInterval(() => gl.drawElements(gl.TRIANGLES, 6, gl.UNSIGNED_SHORT, 0), 100);
</script>`;

test('walks from a triangle on the canvas to its bytes, and back from another byte', async ({ tab, site }) => {
  site.pages['/quad.html'] = PAGE;
  await tab.goto(site.url('localhost', '/quad.html'));
  const { panel, startCapture, expectExact } = await drivePanel(tab);
  await startCapture();
  await expectExact();
  const showTab = (name) => showTabOf(panel, name);
  const selection = panel.getByRole('status', { name: 'Selection' });
  await showTab('Mesh');
  await expect(selection).toContainText('Pick a triangle');

  const canvas = panel.getByRole('img', { name: 'Replay', exact: true });
  const { width, height } = await canvas.boundingBox();
  await canvas.click({ position: { x: width * 0.7, y: height * 0.3 } });
  await expect(selection).toContainText('Triangle 1 of vertices 3, 2, 1 (front)');
  await selection.getByRole('link', { name: 'position at 36' }).click();
  const bytes = panel.getByRole('grid', { name: 'Bytes' });
  // 0.75 and 1, as little-endian floats.
  await expect(bytes.locator('[aria-rowindex="4"] .cell.lit')).toHaveText('00 00 40 3f 00 00 80 3f'.split(' '));

  await bytes.locator('[aria-rowindex="1"] .cell').nth(5).click();
  await expect(panel.getByRole('status', { name: 'Picked byte' })).toContainText('position[0].y = -1');
  await expect(panel.locator('.selection-outline .shape')).toHaveAttribute('d', 'M0 100L100 100L0 0Z');
  await showTab('Mesh');
  await expect(selection).toContainText('Triangle 0 of vertices 0, 1, 2');
});
