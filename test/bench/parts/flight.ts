// What an armed flight recorder costs a page: the time of a whole frame, its stalls, and memory.

import type { Page } from '@playwright/test';
import { FLIGHT_DEFAULTS } from '../../../control/flight.ts';
import { CONTROL_KEY } from '../../../control/recorder-control.ts';
import { type Bench, median, type Row, WORKLOADS } from '../harness/harness.ts';

const SETTINGS = { ...FLIGHT_DEFAULTS, seconds: 2 };
/** Two snapshots after the first fall within these rounds, and the window is near its longest at their end. */
const ROUNDS = 5;
const ROUND_MS = { none: 800, armed: 800 };
/** A laptop's screen. */
const FULL_SIZE = {
  '1,000 draws at 3024×1720': 'raw?draws=1000&width=3024&height=1720',
  'three.js, antialiased, at 3024×1720': 'three?antialias=1&width=3024&height=1720',
};

/** Each frame lasts from the end of the last until the GPU has finished it and the recorder has done its work. */
const drawFor = (ms: number): string => `(async () => {
  const { gl, submit } = workload;
  const times = [];
  for (const end = performance.now() + ${ms}; performance.now() < end; ) {
    const start = performance.now();
    await kit.frame();
    submit();
    gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4));
    await scheduler.postTask(() => {});
    times.push(performance.now() - start);
  }
  return times;
})()`;

const ARM = `{
  const start = performance.now();
  globalThis.armed = gltape[Symbol.for('${CONTROL_KEY}')].capture({ frames: 1, flight: ${JSON.stringify(SETTINGS)} });
  performance.now() - start;
}`;

async function megabytesOf(page: Page): Promise<number> {
  const debug = await page.context().newCDPSession(page);
  // Array buffers are freed one collection later.
  await page.evaluate('gc(), gc()');
  const { usedSize, backingStorageSize } = await debug.send('Runtime.getHeapUsage');
  return (usedSize + backingStorageSize) / 2 ** 20;
}

export async function* flight({ open }: Bench): AsyncIterable<Row> {
  for (const [workload, script] of Object.entries({ ...FULL_SIZE, ...WORKLOADS })) {
    const pages = { none: await open(script, 'none'), armed: await open(script, 'gltape') };
    for (const page of Object.values(pages)) await page.evaluate(drawFor(500));
    const idle = await megabytesOf(pages.armed);
    const arming = await pages.armed.evaluate<number>(ARM);
    const times = { none: [] as number[], armed: [] as number[] };
    for (let round = 0; round < ROUNDS; round++) {
      for (const name of ['none', 'armed'] as const)
        times[name].push(...(await pages[name].evaluate<number[]>(drawFor(ROUND_MS[name]))));
    }
    const held = (await megabytesOf(pages.armed)) - idle;
    const compare = (measure: string, pick: (values: number[]) => number): Row => ({
      measure,
      workload,
      unit: 'ms',
      value: pick(times.armed),
      against: { name: 'no tool', value: pick(times.none) },
    });
    yield { ...compare('A whole frame, armed', median), ...(workload in FULL_SIZE && { atMost: 1.15 }) };
    yield compare('The mean frame, with snapshots', (values) => values.reduce((sum, ms) => sum + ms) / values.length);
    yield compare('The longest frame, armed', (values) => Math.max(...values));
    yield { measure: 'Arming, with the first snapshot', workload, unit: 'ms', value: arming };
    yield {
      measure: `Memory held for ${SETTINGS.seconds} s`,
      workload,
      unit: 'MB',
      value: held,
      atMost: SETTINGS.megabytes,
    };
    for (const page of Object.values(pages)) await page.close();
  }
}
