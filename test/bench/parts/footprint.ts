// What the recorder weighs, and what it holds while idle.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { projectRoot } from '../../support/server.ts';
import type { Bench, Row } from '../harness/harness.ts';
import { heldBy } from '../harness/memory.ts';

/** Each frame is a task of its own, but does not wait for the screen. */
const drawFrames = (count: number): string => `(async () => {
  for (let frame = 0; frame < ${count}; frame++) await scheduler.postTask(workload.submit);
})()`;

export async function* footprint({ open }: Bench): AsyncIterable<Row> {
  const value = gzipSync(readFileSync(join(projectRoot, 'dist/recorder.js'))).length / 1000;
  yield { measure: '`dist/recorder.js`, gzipped', workload: '', unit: 'KB', value };

  const held: number[] = [];
  for (const tool of ['none', 'gltape'] as const) {
    const page = await open('large?megabytes=256', tool);
    await page.evaluate(drawFrames(3));
    held.push(await heldBy(page));
    await page.close();
  }
  const shared = { unit: 'MB', measure: 'Memory held while idle' } as const;
  yield { ...shared, measure: `${shared.measure}, over no tool`, workload: '256 MB', value: held[1] - held[0] };

  const page = await open('churn', 'gltape');
  await page.evaluate(drawFrames(1000));
  const against = { name: 'after 1,000', value: await heldBy(page) };
  await page.evaluate(drawFrames(9000));
  yield { ...shared, workload: '10,000 frames that make and drop objects', value: await heldBy(page), against };
  await page.close();
}
