import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import AxeBuilder from '@axe-core/playwright';
import { expect } from '@playwright/test';
import { rowPages } from '../../analysis/mesh/table/columns.ts';
import { meshJson } from '../../analysis/mesh/table/json.ts';
import { stateJson } from '../../analysis/state/state.ts';
import { openCapture } from '../../core/format/container/open.ts';
import { StateCursor } from '../../core/state/state-cursor.ts';
import { DRAWS } from '../support/examples/draws.ts';
import { LAYOUTS } from '../support/examples/layouts.ts';
import { VALUES } from '../support/examples/values.ts';
import { test as base, callsOf } from '../support/recorder-page.ts';
import { withReplayPage } from '../support/replay-page.ts';
import { projectRoot } from '../support/server.ts';

const CASES = { ...LAYOUTS, ...DRAWS, ...VALUES };
const PAGES = readdirSync(join(projectRoot, 'examples/vertices')).filter((file) => file.endsWith('.html'));

const test = base.extend({
  service: [({ browser }, use) => withReplayPage(browser, use), { scope: 'worker' }],
  // One small page for all, since opening and painting a page takes longer than checking its draws.
  recorded: [
    async ({ browser }, use) => {
      const page = await browser.newPage({ viewport: { width: 200, height: 100 } });
      await page.addInitScript({ path: join(projectRoot, 'dist/recorder.js') });
      await page.addInitScript(takeOver);
      await use(page);
      await page.close();
    },
    { scope: 'worker' },
  ],
});

/** Runs in the page: records from load, lets the test say when a frame is, and notes the last locations asked for. */
function takeOver() {
  gltape.start();
  globalThis.requestAnimationFrame = (callback) => {
    globalThis.nextFrame = callback;
  };
  globalThis.locations = {};
  const { prototype } = WebGL2RenderingContext;
  const { getAttribLocation } = prototype;
  prototype.getAttribLocation = function (program, name) {
    locations[name] = getAttribLocation.call(this, program, name);
    return locations[name];
  };
}

async function recordFrame(page, seconds, fromLoad) {
  const base64 = await page.evaluate(
    async ([seconds, fromLoad]) => {
      const frame = nextFrame;
      globalThis.nextFrame = undefined;
      if (!fromLoad) gltape.start();
      frame(seconds * 1000);
      return (await gltape.stop()).toBase64();
    },
    [seconds, fromLoad],
  );
  return Buffer.from(base64, 'base64');
}

function expectDraw(mesh, state, expected, where) {
  const { mode, indices, primitives, inputs, clip, pointers } = expected;
  const byRow = (valueAt) =>
    indices.map((vertex) =>
      vertex === null ? null : [0, 0, 0, 1].map((filler, n) => expect.closeTo(valueAt(vertex)[n] ?? filler, 5)),
    );
  if (expected.absentUniform) expect(state.uniforms.map(({ name }) => name)).not.toContain(expected.absentUniform);
  const enabled = state.vertexArray.attributes.filter(({ enabled }) => enabled);
  const found = {
    mesh,
    state,
    errors: mesh.problems.filter(({ severity }) => severity === 'error'),
    inputs: mesh.attributes.map(({ name, values }) => [name, values]).sort(),
    pointers: enabled.map((pointer) => [String(pointer.location), pointer]),
  };
  expect(found, where).toMatchObject({
    mesh: { mode, indices, primitives, clipPositions: byRow(clip), ...expected.mesh },
    state: expected.state ?? {},
    errors: [],
    inputs: Object.keys(inputs)
      .sort()
      .map((name) => [name, byRow(inputs[name])]),
    pointers: Object.entries(pointers),
  });
}

for (const name of PAGES.map((file) => file.replace('.html', ''))) {
  const tag = ['instanced', 'restart', 'seven-modes', 'submeshes-base-vertex'].includes(name) ? [] : '@long';
  test(`${name} passes through state, mesh and replay, from load and in mid-run`, { tag }, async ({
    recorded: page,
    origin,
    service,
  }) => {
    await page.goto(`${origin}/examples/vertices/${name}.html`);
    const shown = await page.evaluate(() => [...document.querySelectorAll('.notice, pre')][0].textContent);
    expect(shown, 'its code, and no notice before that').toContain('gl.bufferData(');

    for (const fromLoad of [true, false]) {
      const seconds = fromLoad ? 0.5 : 2;
      const file = await recordFrame(page, seconds, fromLoad);
      const capture = openCapture(file);
      await service.open(file);
      expect(await service.verify()).toMatchObject({ verdict: 'exact', errors: [], obstacles: [] });
      const { pixels } = await service.pictureAt(capture.callCount - 1, 0);
      expect(new Set(new Uint32Array(pixels.buffer)).size).toBeGreaterThan(2);

      const draws = callsOf(file).filter(({ fn }) => fn.category === 'draw');
      const expectations = CASES[name](seconds, await page.evaluate('locations'));
      expect(draws.length).toBe(expectations.at(-1).draw + 1 || expectations.length);
      const cursor = new StateCursor(capture);
      for (const [n, expected] of expectations.entries()) {
        // Of a page with many draws, each capture has every other one looked at.
        if (draws.length > 20 && n % 2 === Number(fromLoad)) continue;
        const call = draws[expected.draw ?? n].index;
        const inspection = await service.inspectDraw({ call, ...expected.ask });
        const mesh = JSON.parse(await text(meshJson(capture, inspection, rowPages(service, inspection))));
        expectDraw(mesh, stateJson(cursor, call), expected, `case ${n} at ${seconds} s`);
      }
    }
  });
}

test('the gallery shows every example, with no network, and is accessible in both themes', async ({ page, origin }) => {
  const failed = [];
  page.on(
    'response',
    (response) => (response.ok() && response.url().startsWith(origin)) || failed.push(response.url()),
  );
  await page.goto(`${origin}/examples/`);
  const links = await page.locator('.cards a').evaluateAll((cards) => cards.map((card) => card.getAttribute('href')));
  const broken = readdirSync(join(projectRoot, 'examples/broken')).map((file) => `broken/${file}`);
  expect(links.sort()).toEqual([...broken, ...PAGES.map((file) => `vertices/${file}`)].sort());
  expect(PAGES.toSorted()).toEqual(
    Object.keys(CASES)
      .map((name) => `${name}.html`)
      .sort(),
  );
  expect((await new AxeBuilder({ page }).analyze()).violations).toEqual([]);
  await page.emulateMedia({ colorScheme: 'dark' });
  await page.getByRole('link', { name: 'Primitive restart' }).click();
  await page.waitForLoadState();
  expect((await new AxeBuilder({ page }).analyze()).violations).toEqual([]);
  expect(failed).toEqual([]);
});
