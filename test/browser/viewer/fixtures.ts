import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import AxeBuilder from '@axe-core/playwright';
import { expect } from '@playwright/test';
import { test as base } from '../../support/recorder-page.ts';
import { projectRoot } from '../../support/server.ts';
import { showTabOf } from '../../support/tabs.ts';

export const VIEWER = '/dist/viewer/index.html';

export async function expectAccessible(page) {
  // What is still being worked out is dimmed.
  await expect(page.locator('[aria-busy=true]')).toHaveCount(0, { timeout: 60_000 });
  const { violations } = await new AxeBuilder({ page }).setLegacyMode().analyze();
  expect(
    violations.flatMap(({ id, nodes }) => nodes.map(({ html, failureSummary }) => `${id} ${html} ${failureSummary}`)),
  ).toEqual([]);
}

/** The viewer's parts, by their accessible names, and the steps that tests share. */
function drive(page) {
  const button = (name) => page.getByRole('button', { name, exact: true });
  const status = (name) => page.getByRole('status', { name, exact: true });
  const tree = (name) => page.getByRole('tree', { name, exact: true });
  const slider = page.getByRole('slider', { name: 'Call' });
  const canvas = page.getByRole('img', { name: 'Replay', exact: true });
  const settled = () => expect(page.locator('[aria-busy=true]')).toHaveCount(0, { timeout: 60_000 });
  const choose = async (file, name = 'scene.gltape') => {
    const [chooser] = await Promise.all([page.waitForEvent('filechooser'), button('Open').click()]);
    await chooser.setFiles({ name, mimeType: 'application/octet-stream', buffer: Buffer.from(file) });
  };
  return {
    page,
    button,
    status,
    tree,
    slider,
    canvas,
    settled,
    choose,
    rows: tree('Calls').getByRole('treeitem'),
    selectedRow: tree('Calls').getByRole('treeitem', { selected: true }),
    filter: page.getByRole('searchbox', { name: 'Filter calls' }),
    showTab: (name) => showTabOf(page, name),
    async open(file, name = 'scene.gltape') {
      await choose(file, name);
      await expect(page).toHaveTitle(`${name} – gltape`, { timeout: 60_000 });
      await expect(status('Replay verdict')).toContainText(/^Replay /, { timeout: 60_000 });
      await settled();
    },
    async goTo(call) {
      await page.getByRole('spinbutton', { name: 'Go to call' }).fill(String(call));
      await settled();
    },
    /** What the panel's canvas holds for the selected call, top row first. */
    async pixels() {
      await settled();
      const read = (element) => element.getContext('2d').getImageData(0, 0, element.width, element.height).data;
      return Buffer.from(await canvas.evaluate(read));
    },
  };
}

/** `viewer` is the built viewer with nothing open. `record` runs a function from load, and gives the file. */
export const test = base.extend({
  viewer: async ({ browser, origin }, use) => {
    const context = await browser.newContext({ viewport: { width: 1400, height: 900 } });
    const page = await context.newPage();
    const faults = [];
    page.on('pageerror', (error) => faults.push(error));
    await page.goto(origin + VIEWER);
    await use(drive(page));
    await context.close();
    expect(faults).toEqual([]);
  },
  record: ({ hooked }, use) =>
    use(async (script, options) => {
      await hooked.evaluate((given) => gltape.start(given), options);
      await hooked.evaluate(script);
      return Buffer.from(await hooked.evaluate(async () => (await gltape.stop()).toBase64()), 'base64');
    }),
});

/** Two frames of the three.js scene, taken mid-run, and the last one's pixels as the page read them. */
export async function recordThree(page, origin) {
  await page.addInitScript(await readFile(join(projectRoot, 'dist/recorder.js'), 'utf8'));
  await page.goto(`${origin}/test/fixtures/scenes/three.html`);
  await page.waitForFunction('globalThis.drawFrames');
  const { file, bottomUp, height } = await page.evaluate(async () => {
    await drawFrames(2);
    gltape.start();
    const shown = await drawFrames(2);
    return { ...shown, file: (await gltape.stop()).toBase64() };
  });
  const bytes = Buffer.from(bottomUp, 'base64');
  const stride = bytes.length / height;
  const rows = Array.from({ length: height }, (_, row) => bytes.subarray(row * stride, (row + 1) * stride));
  return { file: Buffer.from(file, 'base64'), pixels: Buffer.concat(rows.reverse()) };
}

/** Runs in the page. The comments number its calls. */
export function twoFrames() {
  const gl = kit.context({ width: 8, height: 4 });
  const buffer = gl.createBuffer(); // 0
  gltape.label(buffer, 'terrain');
  gltape.pushGroup('Setup');
  gl.bindBuffer(gl.ARRAY_BUFFER, buffer); // 1
  gl.bufferData(gl.ARRAY_BUFFER, new Float32Array(6), gl.STATIC_DRAW); // 2
  gltape.pushGroup('Depth');
  gl.depthFunc(gl.GEQUAL); // 3
  gl.depthFunc(gl.BLEND); // 4: refused
  gltape.popGroup();
  gltape.popGroup();
  kit.clear(gl, 1, 0, 0); // 5, 6
  gltape.endFrame();
  gl.depthFunc(gl.GEQUAL); // 7: changes nothing
  kit.clear(gl, 0, 1, 0); // 8, 9
  kit.dot(gl, 2); // 10 to 14; 13 clears
}
