import { expect } from '@playwright/test';
import { test, twoFrames } from './fixtures.ts';

test('lists decoded calls under their frames and groups, and folds them', async ({ viewer, record }) => {
  await viewer.open(await record(twoFrames));
  const { rows, page } = viewer;
  await expect(rows).toContainText([
    'Frame 0 7 calls, 0 draws1 error',
    /createBuffer\(\) → buffer#\d+ "terrain"/,
    'Setup 4 calls',
    /bindBuffer\(ARRAY_BUFFER, buffer#\d+ "terrain"\)/,
    'bufferData(ARRAY_BUFFER, Float32Array(6) 24 bytes, STATIC_DRAW)',
    'Depth 2 calls',
    'depthFunc(GEQUAL)',
    'depthFunc(BLEND)INVALID_ENUM',
    'clear(COLOR_BUFFER_BIT)',
    'Frame 1 8 calls',
  ]);
  await expect(rows.filter({ hasText: 'BLEND' })).toHaveAttribute('aria-level', '4');
  await expect(rows).toHaveCount(19);

  await rows.filter({ hasText: 'Setup' }).click();
  await expect(viewer.slider).toHaveValue('4');
  await page.keyboard.press('ArrowLeft');
  await expect(rows).toHaveCount(14);
  await viewer.goTo(2);
  await expect(viewer.selectedRow).toContainText('Setup');
  await viewer.button('Expand all').click();
  await expect(viewer.selectedRow).toContainText('bufferData');
  await viewer.button('Collapse all').click();
  await expect(rows).toHaveCount(2);
});

test('the keyboard steps by call and by draw, and not while typing', async ({ viewer, record }) => {
  await viewer.open(await record(twoFrames));
  await expect(viewer.slider).toHaveValue('13');
  await viewer.tree('Calls').focus();
  const steps = [
    ['[', 9],
    ['[', 6],
    ['[', 6],
    ['ArrowDown', 7],
    ['ArrowUp', 6],
    [',', 5],
    [']', 6],
    [']', 9],
    ['.', 10],
    ['End', 14],
    ['.', 14],
    ['Home', 0],
    ['ArrowUp', 0],
    ['ArrowDown', 1],
    [',', 0],
    [',', -1],
    ['ArrowDown', 0],
  ];
  for (const [key, call] of steps) {
    await viewer.page.keyboard.press(key);
    await expect(viewer.slider, `after ${key}`).toHaveValue(String(call));
  }
  await viewer.page.keyboard.press('/');
  await viewer.page.keyboard.type('].');
  await expect(viewer.filter).toHaveValue('].');
  await expect(viewer.slider).toHaveValue('0');
});

test('filters by text, group, kind and error', async ({ viewer, record }) => {
  await viewer.open(await record(twoFrames));
  const listed = viewer.tree('Calls').locator('.gutter:not(:empty)');
  for (const [query, calls] of [
    ['TERRAIN', ['0', '1']],
    ['depthfunc gequal', ['3', '7']],
    ['setup -buffer', ['3', '4']],
    ['invalid_enum', ['4']],
  ]) {
    await viewer.filter.fill(query);
    await expect(listed).toHaveText(calls);
  }
  await viewer.filter.fill('no such call (');
  await viewer.button('Clear the filter').click();
  await viewer.page.getByRole('combobox', { name: 'Kind of call' }).selectOption('Draws and clears');
  await expect(listed).toHaveText(['6', '9', '13']);
  await expect(viewer.status('Calls listed')).toHaveText('3 of 15');

  await viewer.button('1 GL error').click();
  await expect(listed).toHaveText(['4']);
  await expect(viewer.page.getByRole('tabpanel')).toContainText('GL refused this call with INVALID_ENUM');
});

test('a group goes on across frames, and stray pushes and pops do no harm', async ({ viewer, record }) => {
  const file = await record(() => {
    const gl = kit.context();
    gltape.popGroup();
    gltape.pushGroup('Empty');
    gltape.popGroup();
    gltape.pushGroup('<img src=x>');
    kit.clear(gl, 1);
    gltape.endFrame();
    kit.clear(gl, 0);
  });
  await viewer.open(file);
  const group = [/^<img src=x> 2 calls/, /clearColor/, /clear\(/];
  await expect(viewer.rows).toHaveText([/^Frame 0/, ...group, /^Frame 1/, ...group]);
});

test('shows a call in full, with its stack', async ({ viewer, record }) => {
  await viewer.open(await record(twoFrames, { stacks: true }));
  await viewer.goTo(11);
  await viewer.showTab('Call');
  await expect(viewer.tree('Arguments').getByRole('treeitem')).toContainText(['x 2', 'y 0', 'width 1', 'height 1']);
  await expect(viewer.page.getByRole('list', { name: 'Stack' }).getByRole('listitem').first()).toHaveText(
    /dot +gl-kit\.js:\d+$/,
  );
});

test('every row of two million can be reached, though no element can be that tall', { tag: '@long' }, async ({
  viewer,
  record,
}) => {
  const count = 2_000_000;
  const file = await record(`{
    const gl = kit.context();
    for (let call = 0; call < ${count} - 1; call++) gl.clearStencil(call);
    gl.clear(gl.COLOR_BUFFER_BIT);
  }`);
  await viewer.open(file);
  const { page, rows, selectedRow } = viewer;
  const list = viewer.tree('Calls');
  await expect(selectedRow).toHaveText(`${count - 1}clear(COLOR_BUFFER_BIT)`);
  await expect(selectedRow).toBeInViewport({ ratio: 1 });
  expect(await rows.count()).toBeLessThan(100);

  await viewer.showTab('State');
  for (const call of [0, 1_234_567, 1_234_600, 1_234_560]) {
    await viewer.goTo(call);
    await expect(selectedRow).toHaveText(`${call}clearStencil(${call})`);
    await expect(selectedRow).toBeInViewport({ ratio: 1 });
    await expect(viewer.tree('State')).toContainText(`STENCIL_CLEAR_VALUE ${call}`);
  }

  const firstListed = async () => Number(await rows.first().locator('.gutter').textContent());
  const before = await firstListed();
  await list.hover();
  await page.mouse.wheel(0, 200);
  await expect.poll(firstListed).toBeGreaterThan(before + 7);
  expect(await firstListed(), 'the wheel moves by its own ten rows').toBeLessThan(before + 13);

  await list.evaluate((element) => element.scrollTo(0, element.scrollHeight));
  await expect(rows.filter({ hasText: 'COLOR_BUFFER_BIT' })).toBeInViewport({ ratio: 1 });
  await viewer.filter.fill('(1777777)');
  await expect(viewer.status('Calls listed')).toHaveText('1 of 2,000,000', { timeout: 90_000 });
  await expect(rows.last()).toHaveText('1777777clearStencil(1777777)');
});
