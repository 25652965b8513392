import { readFile } from 'node:fs/promises';
import { expect } from '@playwright/test';
import { ENGINE_WORDS } from '../fuzz/exercise.ts';
import { mutatorOf } from '../fuzz/mutate.ts';
import { SEED_FILES } from '../fuzz/seeds.ts';
import { test } from '../support/recorder-page.ts';

const RUNS = Number(process.env.GLTAPE_RUNS ?? 60);
const FIRST = Number(process.env.GLTAPE_SEED ?? 0);

/** Runs in the replayer. Gives whether the file replayed, and each failure. */
async function askAll(file) {
  const service = createReplayService();
  const failures = [];
  const attempt = (work) => work().catch(({ name, message }) => void failures.push({ name, message }));
  const capture = await attempt(() => service.open(file).then(() => openCapture(file)));
  const verdict = capture && (await attempt(() => service.verify()));
  if (verdict) {
    const calls = [...Array(capture.callCount).keys()];
    const call = calls.findLast((index) => capture.call(index).fn.category === 'draw');
    await attempt(() => service.prepareSeeking());
    for (const at of [calls.length - 1, calls.length >> 1]) await attempt(() => service.pictureAt(at, 0));
    await attempt(() => service.check());
    if (call !== undefined) {
      await attempt(() => service.inspectDraw({ call }));
      await attempt(() => service.explain(call));
    }
  }
  await service.close();
  return { hasReplayed: Boolean(verdict), failures };
}

test('every question about a replayed mutant gets a result or one sentence', { tag: '@long' }, async ({ replayer }) => {
  test.setTimeout(60_000 + RUNS * 5000);
  const mutate = mutatorOf(await readFile(SEED_FILES[0]));
  let replayed = 0;
  for (let seed = FIRST; seed < FIRST + RUNS; seed++) {
    const { hasReplayed, failures } = await replayer.evaluate(askAll, mutate(seed));
    replayed += Number(hasReplayed);
    const faults = failures.filter(
      ({ name, message }) => name === 'TypeError' || ENGINE_WORDS.test(message) || !/^[^\n]+\.$/.test(message),
    );
    expect.soft(faults, `seed ${seed}`).toEqual([]);
  }
  expect(replayed).toBeGreaterThan(RUNS / 4);
});
