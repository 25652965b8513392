import { expect } from '@playwright/test';
import { callsOf } from '../../support/recorder-page.ts';
import { test, twoFrames } from './fixtures.ts';

test('marks what the selected call changed, and nothing for a refused or repeated one', async ({ viewer, record }) => {
  await viewer.open(await record(twoFrames));
  await viewer.showTab('State');
  const changed = viewer.tree('State').getByRole('treeitem').filter({ hasText: '(changed)' });
  await viewer.goTo(3);
  await expect(changed).toHaveText([/^DEPTH_FUNC GEQUAL/]);
  await expect(changed).toBeInViewport();
  for (const call of [4, 7]) {
    await viewer.goTo(call);
    await expect(viewer.tree('State')).toContainText('DEPTH_FUNC GEQUAL');
    await expect(changed).toHaveCount(0);
  }
  await viewer.page.getByRole('checkbox', { name: 'Changes only' }).check();
  await expect(viewer.page.getByRole('tabpanel')).toContainText('This call changes no state');
  await viewer.goTo(1);
  await expect(viewer.tree('State').getByRole('treeitem')).toHaveText([
    'Buffers',
    /^ARRAY_BUFFER buffer#\d+ "terrain"/,
  ]);
});

test('a value leads to the call that set it, past a filter, and Back returns', async ({ viewer, record }) => {
  await viewer.open(await record(twoFrames));
  const { page, slider } = viewer;
  await viewer.showTab('State');
  await viewer.goTo(6);
  await viewer.filter.fill('scissor');
  await page.getByRole('searchbox', { name: 'Filter state' }).fill('depth_func');
  await viewer.tree('State').focus();
  for (const key of ['End', 'Tab', 'Tab']) await page.keyboard.press(key);
  await expect(viewer.tree('State').getByRole('link', { name: 'call 3' }).last()).toBeFocused();
  await page.keyboard.press('Enter');
  await expect(viewer.selectedRow).toHaveText('3depthFunc(GEQUAL)');
  await page.keyboard.press('Alt+ArrowLeft');
  await expect(slider).toHaveValue('6');
  await viewer.button('Forward').click();
  await expect(slider).toHaveValue('3');
});

test('an object is shown as it is at the selected call', async ({ viewer, record }) => {
  await viewer.open(await record(twoFrames));
  await viewer.rows.filter({ hasText: 'bindBuffer' }).getByRole('link').click();
  const details = viewer.tree('Object details');
  await expect(viewer.tree('Objects').getByRole('treeitem', { selected: true })).toContainText('"terrain" 0 bytes');
  await viewer.button('Next call').click();
  await expect(details.getByRole('treeitem')).toContainText(['Bytes 24', 'Usage STATIC_DRAW', 'Created call 0']);
  await viewer.button('List the calls that use it').click();
  await expect(viewer.status('Calls listed')).toHaveText('3 of 15');
  await viewer.goTo(-1);
  await expect(details).toBeHidden();
});

test("a program shows its uniforms and its shaders' sources", async ({ viewer, record }) => {
  const file = await record(() => {
    const gl = kit.context();
    const source = 'uniform vec2 tint; /* <b>bold</b> */ void main() { gl_FragColor = tint.xyxy; }';
    const program = kit.cover(gl, `${source}${'\n'.repeat(45)}// the end`);
    gl.uniform2f(gl.getUniformLocation(program, 'tint'), 0.1, 1);
    kit.draw(gl);
  });
  await viewer.open(file);
  await viewer.showTab('State');
  await expect(viewer.tree('State')).toContainText('tint [0.1, 1]');
  await viewer
    .tree('State')
    .getByRole('link', { name: /^program#/ })
    .click();
  const shader = viewer.tree('Object details').getByRole('treeitem', { name: /^Fragment shader/ });
  await shader.click();
  await viewer.page.keyboard.press('ArrowRight');
  await expect(shader).toContainText('/* <b>bold</b> */');
  const lastLine = shader.getByText('// the end');
  await expect(lastLine).not.toBeInViewport();
  await expect(async () => {
    await viewer.page.keyboard.press('PageDown');
    await expect(lastLine).toBeInViewport({ timeout: 1000 });
  }).toPass({ timeout: 20_000 });
  await expect(shader, 'the keys scroll through a source before they leave it').toHaveAttribute(
    'aria-selected',
    'true',
  );
});

test("gives a uniform block's members, and marks the one that a call wrote", async ({ viewer, record }) => {
  const file = await record(() => {
    const gl = kit.context();
    kit.cover(gl, '3 uniform Look { vec3 tint; float gain; }; out vec4 c; void main() { c = vec4(tint, gain); }');
    gl.bindBufferBase(gl.UNIFORM_BUFFER, 0, kit.buffer(gl, new Float32Array([1, 0.5, 0, 1]), gl.UNIFORM_BUFFER));
    gl.bufferSubData(gl.UNIFORM_BUFFER, 12, new Float32Array([0.25]));
  });
  await viewer.open(file);
  await viewer.showTab('State');
  await viewer.goTo(callsOf(file).length - 1);
  const member = (name) => viewer.tree('State').getByRole('treeitem', { name: new RegExp(`^${name}`) });
  await expect(member('tint')).toContainText('[1, 0.5, 0]');
  await viewer.page.getByRole('checkbox', { name: 'Changes only' }).check();
  await expect(member('gain')).toContainText('0.25');
  await expect(member('tint')).toHaveCount(0);
});
