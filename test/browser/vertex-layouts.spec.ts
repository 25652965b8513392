import { expect } from '@playwright/test';
import fc from 'fast-check';
import { PRIMITIVE } from '../../analysis/mesh/inspection.ts';
import * as GL from '../../core/api/gl.ts';
import { drawsOf, inspectDraws } from '../support/inspect.ts';
import { test } from '../support/recorder-page.ts';
import { INSTANCES, randomDraw, VERTICES } from '../support/vertex-layouts/random-draws.ts';

const SEED = Number(process.env.GLTAPE_SEED ?? 1);
const RUNS = Number(process.env.GLTAPE_RUNS ?? 100);

/** GL leaves open how the last bit is rounded, when it normalizes and when it makes a float of a 32-bit integer. */
function agrees(ours, theirs, { type, normalized, integer, enabled }) {
  const isRounded = enabled && !integer && (normalized || type === GL.INT || type === GL.UNSIGNED_INT);
  const slack = (value) => (isRounded && type !== GL.FLOAT && type !== GL.HALF_FLOAT ? Math.abs(value) * 2 ** -23 : 0);
  // It also leaves open what becomes of a half float that is NaN or infinite.
  const isOpen = (value) => enabled && type === GL.HALF_FLOAT && !Number.isFinite(value);
  return ours.every(
    (value, n) => isOpen(value) || Object.is(value, theirs[n]) || Math.abs(value - theirs[n]) <= slack(value),
  );
}

test('random layouts decode to what the GPU fetched, and assemble to what it drew', async ({
  hooked,
  plain,
  replayer,
}) => {
  test.setTimeout(60_000 + RUNS * 2000);
  const layouts = fc.sample(randomDraw, { seed: SEED, numRuns: RUNS, unbiased: true });
  for (const page of [hooked, plain]) await page.addScriptTag({ url: '/test/support/vertex-layouts/in-page.js' });
  const file = await hooked.evaluate(
    ([json, ...counts]) => {
      gltape.start();
      const scene = new LayoutScene(...counts);
      for (const layout of JSON.parse(json)) scene.draw(layout);
      return gltape.stop();
    },
    [JSON.stringify(layouts), VERTICES, INSTANCES],
  );
  const asks = drawsOf(file).map((call, n) => ({ call, instance: layouts[n].instance }));
  const { draws, undisturbed } = await inspectDraws(replayer, file, asks);
  expect(draws).toHaveLength(RUNS);
  expect(undisturbed).toBe(true);

  await plain.evaluate(`globalThis.scene = new LayoutScene(${VERTICES}, ${INSTANCES})`);
  for (const [n, { rows, corners, primitives, primitiveFlags, vertices, problems, outputs }] of draws.entries()) {
    const layout = layouts[n];
    const where = JSON.stringify(layout);
    const listOf = (fits) =>
      [...primitives].filter((_, at) => fits(primitiveFlags[Math.floor(at / corners)])).map((row) => vertices[row]);
    const lists = [listOf(() => true), listOf((flags) => flags & PRIMITIVE.front)];
    const gpu = await plain.evaluate(
      ([json, corners, lists]) => {
        const given = JSON.parse(json);
        scene.draw(given);
        const drawn = scene.coverage();
        const [all, fronts] = lists.map((list) => scene.coverageOfList(given, corners, list));
        return { drawn, all, fronts, fetched: scene.fetched(given), error: scene.gl.getError() };
      },
      [where, corners, lists],
    );
    expect([gpu.error, ...problems.filter(({ severity }) => severity === 'error')], where).toEqual([0]);
    expect(gpu.all, where).toEqual(gpu.drawn);
    if (corners === 3) expect(gpu.fronts, where).toEqual([gpu.drawn[0], gpu.drawn[1].replace(/\d+/g, '0')]);

    const { indexType, indices, first, count } = layout;
    const written = indexType ? indices.slice(first) : Array.from({ length: count }, (_, row) => first + row);
    expect(
      rows.map(({ vertex }) => vertex ?? -1),
      where,
    ).toEqual(written);
    expect(outputs.map(({ name }) => name).join()).toBe('gl_Position,gl_PointSize,out0,out1,out2,out3,out4');
    const shaded = rows.filter(({ vertex }) => vertex !== null);
    expect(
      shaded.map(({ outputs: [position, , ...others] }) => [position, ...others]),
      where,
    ).toEqual(shaded.map(({ vertex }) => gpu.fetched[vertex]));
    const wrong = shaded.flatMap(({ vertex, inputs }) =>
      inputs
        .map(({ value }, location) => ({ vertex, location, value, fetched: gpu.fetched[vertex][location + 1] }))
        .filter(({ location, value, fetched }) => !agrees(value, fetched, layout.pointers[location])),
    );
    expect(wrong, where).toEqual([]);
  }
});
