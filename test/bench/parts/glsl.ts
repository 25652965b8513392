// The time to preprocess, parse, type and print one large shader.

import { bundleForPage } from '../../support/recorder-page.ts';
import { type Bench, median, type Row } from '../harness/harness.ts';

const PAGES = 5;
const READS = 9;

export async function* glsl(bench: Bench): AsyncIterable<Row> {
  const content = await bundleForPage('test/bench/parts/glsl-page.ts');
  const runs: number[][] = [];
  for (let n = 0; n < PAGES; n++) {
    const page = await bench.open('physical', 'none');
    await page.addScriptTag({ content });
    runs.push(await page.evaluate(`Array.from({ length: ${READS} }, () => timeReading(workload.source))`));
    await page.close();
  }
  const row = { workload: "three.js's physical shader", unit: 'ms', atMost: 100 } as const;
  yield {
    ...row,
    measure: 'Reading and printing, the first time in a page',
    value: median(runs.map(([first]) => first)),
  };
  yield { ...row, measure: 'Reading and printing, after that', value: median(runs.flatMap((times) => times.slice(1))) };
}
