// From asking a running page for one frame to holding its file, beside Spector.js.

import { type Bench, median, type Row, WORKLOADS } from '../harness/harness.ts';
import { captureWithSpector, spectorFigures, type Taken } from '../harness/spector.ts';

const MODES = ['full', 'quick'] as const;
const ROUNDS = 3;
const TARGETED = '1,000 draws';
/** It stops at 10,000 calls, so it can't capture this frame. */
const BEYOND_SPECTOR = '25,000 draws';

const CAPTURE = `(async () => {
  await workload.time(5);
  workload.animate();
  const start = performance.now();
  const { length } = await gltape.capture();
  const time = performance.now() - start;
  await workload.pause();
  return { time, bytes: length };
})()`;

export async function* file(bench: Bench): AsyncIterable<Row> {
  for (const [name, workload] of Object.entries(WORKLOADS)) {
    const modes = name === BEYOND_SPECTOR ? [] : MODES;
    const taken: Taken[] = [];
    for (let round = 0; round < ROUNDS; round++) {
      // A new page each time, since a user's first capture runs code that the engine has not compiled yet.
      const page = await bench.open(workload, 'gltape');
      taken.push(await page.evaluate<Taken>(CAPTURE));
      await page.close();
      // Spector.js takes most of a minute each time, so it is repeated only where there is a target.
      for (const mode of round === 0 || name === TARGETED ? modes : []) await captureWithSpector(bench, workload, mode);
    }
    const rows = [
      { measure: 'From the request to the file', unit: 'ms', of: ({ time }: Taken) => time },
      { measure: "The file's size", unit: 'KB', of: ({ bytes }: Taken) => bytes / 1000 },
    ] as const;
    for (const { of, ...row } of rows) {
      const ours = { ...row, workload: name, value: median(taken.map(of)) };
      if (modes.length === 0) yield ours;
      for (const mode of modes) {
        const against = { name: `Spector.js, ${mode}`, value: of(await spectorFigures(bench, workload, mode)) };
        yield { ...ours, against, atLeast: name === TARGETED && mode === 'full' ? (row.unit === 'ms' ? 200 : 100) : 0 };
      }
    }
  }
}
