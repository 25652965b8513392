import { expect } from '@playwright/test';
import { recordBufferScene } from './buffer-scene.ts';
import { expectAccessible, test } from './fixtures.ts';

function bufferView(viewer) {
  const { page } = viewer;
  const grid = page.getByRole('grid', { name: 'Bytes' });
  const picker = page.getByRole('combobox', { name: 'Buffer' });
  return {
    grid,
    picker,
    facts: page.locator('.buffer-facts'),
    picked: viewer.status('Picked byte'),
    cells: (filter = '') => grid.locator(`.cell${filter}`),
    row: (n) => grid.locator(`[aria-rowindex="${n + 1}"] .cell`),
    goToByte: (offset) => page.getByRole('spinbutton', { name: 'Go to byte' }).fill(String(offset)),
    async choose(label) {
      await picker.selectOption(await picker.locator('option', { hasText: `"${label}"` }).getAttribute('value'));
    },
  };
}

const texts = (...values) => values.map(String);

test('the Buffer view reads each layout as of the selected call', async ({ viewer, record }) => {
  const { page, button } = viewer;
  const { grid, picker, facts, picked, cells, row, goToByte, choose } = bufferView(viewer);
  const { file, at } = await recordBufferScene(record);
  const list = (name) => viewer.tree(name).getByRole('treeitem');
  await viewer.open(file);
  await viewer.showTab('Buffer');

  await test.step('interleaved: a vertex to a row, with its padding and the range of the draw', async () => {
    await viewer.goTo(at.part);
    await expect(row(0)).toHaveText(
      '00 00 00 00 00 00 80 3f 00 00 00 40 00 00 40 40 00 00 80 40 00 00 a0 40 ff 00 33 00 00 00 e0 40'.split(' '),
    );
    await expect(cells('.padding')).toHaveCount(12 * 4);
    await expect(cells(':not(.padding, .unread)')).toHaveCount(5 * 28);
    const colors = await row(3).evaluateAll((all) => all.map((cell) => getComputedStyle(cell).color));
    expect([...new Set(colors)].map((color) => colors.indexOf(color))).toEqual([0, 12, 24, 28]);
    await row(4).nth(17).click();
    await expect(picked).toContainText('normal[4].y = 36');
    await expect(cells('.lit')).toHaveCount(28);
    await expectAccessible(page);
    await button('Table').click();
    await expect(row(4)).toHaveText(texts(32, 33, 34, 35, 36, 37, 1, 0, 0.2, 0.0157));
    for (const key of ['ArrowDown', 'End', 'ArrowRight']) await grid.press(key);
    await expect(picked).toContainText('position[6].x = 48');
    await expect(cells('.lit').first()).toHaveText('48');
  });

  await test.step('indices: the picked vertex, restarts, and each draw’s range', async () => {
    await viewer.goTo(at.restart);
    await row(5).first().click();
    await choose('strips');
    await expect(cells()).toHaveText(texts(0, 1, 2, 3, 'restart', 4, 5, 6, 7, 9, 10, 11));
    await expect(cells('.lit')).toHaveText(['5']);
    await expect(cells('.unread')).toHaveText(texts(9, 10, 11));
    await choose('interleaved');
    await button('Draws').click();
    await expect(list('Draws')).toContainText([
      `call ${at.restart} bytes 0–251 attributes position, normal, color`,
      `call ${at.submesh} bytes 288–379`,
      `call ${at.part} bytes 96–251`,
      'bytes 0–59 sub-draw 0',
      'bytes 320–347 sub-draw 1',
      `call ${at.overlap} bytes 0–1,299 past the end`,
    ]);
    await list('Draws').nth(5).click();
    await button('Hex').click();
    await expect(cells('.overlap')).toHaveCount(12 * 4);
    await goToByte(8);
    await expect(picked).toContainText('position[0].z = 2, normal[0].x = 2');
  });

  await test.step('a typed layout', async () => {
    await button('Table').click();
    await button('Type a layout').click();
    const layout = page.getByRole('textbox', { name: 'Layout' });
    await expect(layout).toHaveValue('vec3 position @0, vec3 normal @8, stride 32');
    await layout.fill('float a; pad 20; ubyte2 b; stride 32');
    await expect(row(1)).toHaveText(texts(8, 255, 0));
    await layout.fill('vec9 a');
    await expect(viewer.status('Layout error')).toContainText('"vec9" is no type');
    await button('Keep this buffer').click();
  });

  await test.step('planar and streamed: who wrote each block, and what a write changed', async () => {
    await viewer.goTo(at.planar);
    await expect(grid.getByRole('columnheader')).toHaveText([/normal.*stride 12$/, /color.*stride 16$/]);
    await goToByte(52);
    await expect(picked).toHaveText(`normal[0].y = 49, written by call ${at['block at 48']}`);
    await viewer.goTo(at.rewrite);
    await expect(facts).toContainText('DYNAMIC_DRAW, 160 bytes uploaded per frame');
    await expect(cells('.changed')).toHaveText(['0.5']);
    // 4 is 0x40800000, and 0.5 is 0x3f000000.
    await facts.getByRole('button', { name: '2 bytes' }).click();
    await expect(picked).toContainText('position[1].y = 0.5 (was 4)');
    await button('Writes').click();
    await expect(list('Writes')).toContainText(['0–159 bufferData', '0–47', '48–95', '96–159', '160 bytes, frame 1']);
    await button('Table').click();
  });

  await test.step('a std140 block, by member', async () => {
    await viewer.goTo(at.block);
    const lines = await grid
      .locator('[role=row]:not(.hex, .heading)')
      .evaluateAll((rows) =>
        rows.map((line) => [...line.querySelectorAll('.name, .cell')].map((cell) => cell.textContent).join(' ')),
      );
    // Word n of the block holds 100 + n, and the places are those of the specification's rules.
    expect(lines).toEqual([
      'gain 100',
      'cell -3 4',
      'taps[0] 104',
      'taps[1] 108',
      'turn[0] 112 113',
      'turn[1] 116 117',
      'skew[0] 120 124 128',
      'skew[1] 121 125 129',
      'lights[0].tint 132 133 134',
      'lights[0].on false',
      'lights[1].tint 136 137 138',
      'lights[1].on true',
    ]);
  });

  await test.step('what the GPU wrote', async () => {
    await viewer.goTo(at.readPixels);
    await expect(cells()).toHaveText('00 00 00 00 ff 33 00 ff'.split(' '));
    await viewer.goTo(at.copy);
    await expect(cells()).toHaveText('00 00 00 00 00 00 00 40'.split(' '));
    await viewer.goTo(at.feedback);
    await choose('fed');
    await expect(cells()).toHaveText(texts(0, 2, 4, 6, 1, 10, 12, 14, 16, 18, 20, 22));
    await expect(cells('.changed')).toHaveCount(11);
    await viewer.goTo(at.feedback - 1);
    await expect(cells()).toHaveText(texts(...Array(12).keys()));
  });

  await viewer.goTo(at.restart);
  await expect(page.getByText('It has no bytes at this call')).toBeVisible();
  await viewer.showTab('Objects');
  await list('Objects').filter({ hasText: '"strips"' }).click();
  await button('Bytes').click();
  await expect(picker.locator(':checked')).toContainText('"strips"');
});

test('a buffer of 64 MB with 25,000 draws shows only what is in view', { tag: '@long' }, async ({ viewer, record }) => {
  const { grid, facts, picked, cells, goToByte } = bufferView(viewer);
  await viewer.open(
    await record(() => {
      const gl = kit.context({ width: 2, height: 2 });
      const vertex = '3 layout(location = 0) in uvec4 id; void main() { gl_Position = vec4(id); }';
      kit.program(gl, vertex, '3 out vec4 o; void main() { o = vec4(1); }');
      kit.buffer(gl, 64 << 20);
      gl.bufferSubData(gl.ARRAY_BUFFER, (64 << 20) - 8, new Uint32Array([77, 78]));
      gl.vertexAttribIPointer(0, 4, gl.UNSIGNED_INT, 0, 0);
      gl.enableVertexAttribArray(0);
      // Two vertices make no triangle, which spares the replay the drawing.
      for (let n = 0; n < 25_000; n++) gl.drawArrays(gl.TRIANGLES, n * 160, 2);
    }),
  );
  await viewer.showTab('Buffer');
  await expect(facts).toContainText('67,108,864 bytes');
  await expect(grid.getByRole('rowheader').filter({ hasText: String(24_999 * 160) })).toBeInViewport();
  await grid.press('Control+End');
  await expect(picked).toContainText('id[4194303].w = 78');
  await expect(grid.getByRole('gridcell', { selected: true })).toBeInViewport();
  const strip = viewer.page.getByRole('slider', { name: 'The whole buffer' });
  await strip.press('Home');
  await expect(picked).toContainText('id[0].x = 0');
  await viewer.page.keyboard.press('ArrowRight');
  await expect(picked, 'a fiftieth of the buffer on').toContainText('id[83886].x = 0');
  await goToByte(40_000_004);
  await expect(picked).toContainText('id[2500000].y = 0');
  await expect(grid.getByRole('gridcell', { selected: true })).toBeInViewport();
  expect(await cells().count()).toBeLessThan(1000);
  await viewer.button('Draws').click();
  await expect(viewer.tree('Draws').getByRole('treeitem', { selected: true })).toContainText('63,997,440–63,997,471');
});
