import { expect } from '@playwright/test';
import { captureMidRun, openScene } from '../../support/scenes.ts';
import { expectAccessible, test } from './fixtures.ts';

const [WIDTH, HEIGHT] = [160, 120];

test('an antialiased three.js frame with bloom reads as an outline, and anything in it can be clicked', async ({
  viewer,
  page: tab,
  origin,
}) => {
  await openScene(tab, `${origin}/test/fixtures/scenes/three-shelf.html?width=${WIDTH}`, { fromLoad: false });
  const { file, pixels } = await captureMidRun(tab, 1);
  const { page, canvas, rows, selectedRow, status } = viewer;
  await viewer.open(file);
  const click = async (picture, x, y) => {
    const { width, height } = await picture.boundingBox();
    await picture.click({ position: { x: ((x + 0.5) * width) / WIDTH, y: ((y + 0.5) * height) / HEIGHT } });
    await viewer.settled();
  };
  const expectClicked = ({ name, instance, triangle }) =>
    expect(status('Clicked object')).toHaveText(
      new RegExp(`^${name} \\w+ · ${instance === undefined ? '' : `instance ${instance} · `}triangle ${triangle}\\b`),
    );
  const [books, vase] = await Promise.all(['112, 48', '84, 52'].map((at) => tab.evaluate(`raycast(${at})`)));
  expect([books[0].name, vase[0].name, vase[1].name]).toEqual(['Books', 'Vase', 'Books']);

  await test.step('the finished frame stays, with the object outlined and named', async () => {
    await click(canvas, 112, 48);
    await expectClicked(books[0]);
    await expect(selectedRow).toContainText('Books Cloth');
    await expect(page.getByRole('img', { name: 'The outline of the clicked object' })).toBeVisible();
    expect((await viewer.pixels()).equals(pixels)).toBe(true);
    await viewer.showTab('Mesh');
    await expect(status('Selection')).toContainText(`Triangle ${books[0].triangle} of`);
    await expect(page.getByRole('spinbutton', { name: /^instance/i })).toHaveValue(String(books[0].instance));
  });

  await test.step('Enter goes behind, and Esc lets the picture follow the selection', async () => {
    await click(canvas, 84, 52);
    await expectClicked(vase[0]);
    await page.keyboard.press('Enter');
    await viewer.settled();
    await expectClicked(vase[1]);
    await expectAccessible(page);
    await page.keyboard.press('Escape');
    await expect(canvas).toHaveAttribute('data-call', await viewer.slider.inputValue());
  });

  await test.step("a target's picture in the Images view", async () => {
    await viewer.showTab('Images');
    await viewer.settled();
    const image = page.getByRole('img', { name: 'Image', exact: true });
    const shownCall = await image.getAttribute('data-call');
    await click(image, 84, 52);
    await expectClicked(vase[0]);
    await expect(image).toHaveAttribute('data-call', shownCall);
  });

  await test.step('the outline and its search', async () => {
    await expect(rows.filter({ hasText: /uniform|bind/ })).toHaveCount(0);
    await viewer.filter.fill('glow');
    await expect(rows.filter({ hasText: 'Lamp Glow' }).first()).toHaveAttribute('aria-expanded', 'false');
    await expect(rows.filter({ hasText: 'Vase' })).toHaveCount(0);
    const undrawn = viewer.tree('Objects that are not drawn').getByRole('treeitem');
    await expect(undrawn).toHaveText([/^Ghost.*invisible$/, /^Moon.*out of view$/]);
    await undrawn.last().click();
    await expect(status('Why it is not drawn')).toContainText("outside the camera's view");
  });

  await test.step('the frame graph', async () => {
    await viewer.showTab('Passes');
    const graph = page.getByRole('listbox', { name: 'Frame graph' });
    await expect(graph.getByRole('option', { selected: true })).toContainText(/4 draws · reads \d/);
    await graph.press('End');
    await expect(graph.getByRole('option', { selected: true }).locator('canvas')).toBeVisible({ timeout: 60_000 });
    expect((await viewer.pixels()).equals(pixels)).toBe(true);
    await expectAccessible(page);
  });
});
