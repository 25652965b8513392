import { expect } from '@playwright/test';
import { recordBufferScene } from './buffer-scene.ts';
import { expectAccessible, test } from './fixtures.ts';

test('the wiring shows who owns what, how each link stands, and which call set it', async ({ viewer, record }) => {
  const { page } = viewer;
  const { file, at } = await recordBufferScene(record);
  const owner = (name) => page.getByRole('region', { name, exact: true });
  const box = (name) => page.getByRole('group', { name });
  const wire = (from) => page.locator(`.wire[data-from="${from}"]`);
  /** The box at which a wire is drawn to end. */
  const endOf = (from) =>
    wire(from)
      .last()
      .evaluate((path) => {
        const { x, y } = path.getPointAtLength(path.getTotalLength()).matrixTransform(path.getScreenCTM());
        return document.elementFromPoint(x + 3, y).closest('fieldset')?.ariaLabel;
      });
  await viewer.open(file);
  await page.getByRole('separator', { name: 'Resize the canvas' }).press('Home');
  await viewer.showTab('Wiring');

  await viewer.goTo(at.restart);
  await expect(box('input 0')).toHaveText('vec3 positionat 0, from layout');
  await expect(box('input 1')).toHaveText('vec3 normalat 1, from the linker');
  await expect(box('input 8')).toHaveText('vec4 colorat 8, from bindAttribLocation');
  await expect(box('slot 8')).toHaveText('8: 4 × UNSIGNED_BYTE normalizedenabledstride 32offset 24');
  await box('slot 1').getByRole('link', { name: '3 × FLOAT' }).click();
  await expect(viewer.slider).toHaveValue(String(at['normal pointer']));
  await expect(box('slot 1')).toContainText('disabled');

  await test.step('a pointer keeps its buffer, and a constant is the context’s', async () => {
    await viewer.goTo(at.overlap);
    await expect.poll(() => endOf('slot 0')).toContain('"interleaved"');
    await expect.poll(() => endOf('array buffer')).toContain('"planar"');
    await expect.poll(() => endOf('elements')).toContain('"quad"');
    await expect.poll(() => endOf('input 8')).toBe('constant 8');
    const constant = owner('Context').getByRole('link', { name: '[1, 0.5, 0.25, 1]' });
    await expect(constant).toHaveAttribute('title', `Set by call ${at.constant}`);
    await expect(box('slot 5')).toContainText('no input reads it');
    const dashes = (from) => wire(from).evaluate((path) => getComputedStyle(path).strokeDasharray);
    expect(new Set(await Promise.all(['slot 0', 'slot 5', 'slot 8'].map(dashes))).size).toBe(3);
    await expect(page.getByText('The draw reads vertex 40, but position has room for 12')).toBeVisible();
    await expectAccessible(page);
  });

  await test.step('the element buffer follows the vertex array, and ARRAY_BUFFER does not', async () => {
    await viewer.goTo(at['back to first']);
    await expect(owner('Vertex array')).toContainText(/"first".*ELEMENT_ARRAY_BUFFER/);
    await expect.poll(() => endOf('elements')).toContain('"strips"');
    await expect.poll(() => endOf('array buffer')).toContain('"planar"');
  });

  await test.step('broken draws', async () => {
    await viewer.goTo(at['no buffers']);
    for (const name of ['slot 0', 'elements']) {
      await expect(box(name)).toContainText('no buffer');
      await expect(wire(name)).toHaveClass(/missing/);
    }
    await viewer.goTo(at['no program']);
    await expect(owner('Program')).toContainText('none in use');
    await expect(box('"interleaved"')).toContainText('deleted, but still held');
  });

  await viewer.goTo(at.block);
  await expect(box('block 0')).toHaveText('Scenebinding 0160 bytes');
  await expect.poll(() => endOf('binding 0')).toContain('"scene"');

  await viewer.goTo(at.planar);
  await expect(box('slot 8')).toContainText('stride 0 → 16');
  await box('slot 8').getByRole('link', { name: 'offset 96' }).click();
  await expect(viewer.status('Picked byte')).toHaveText(
    `color[0].x = 96 (was 0), written by call ${at['block at 96']}`,
  );
});
