// `npm run bench` runs every part, and `npm run bench -- submit replay` those named. docs/performance.md explains them.

import { cpus, totalmem } from 'node:os';
import { type Bench, type Row, withBench } from './harness/harness.ts';
import { debug } from './parts/debug.ts';
import { diagnose } from './parts/diagnose.ts';
import { file } from './parts/file.ts';
import { flight } from './parts/flight.ts';
import { footprint } from './parts/footprint.ts';
import { glsl } from './parts/glsl.ts';
import { large } from './parts/large.ts';
import { open } from './parts/open.ts';
import { panel } from './parts/panel.ts';
import { pixel } from './parts/pixel.ts';
import { replay } from './parts/replay.ts';
import { scale } from './parts/scale.ts';
import { submit } from './parts/submit.ts';
import { unused } from './parts/unused.ts';
import { formatRow, HEADING } from './report.ts';

const PARTS: Record<string, (bench: Bench) => AsyncIterable<Row>> = {
  submit,
  file,
  unused,
  scale,
  footprint,
  replay,
  pixel,
  debug,
  diagnose,
  panel,
  open,
  large,
  flight,
  glsl,
};

const asked = process.argv.slice(2);
const unknown = asked.find((name) => !Object.hasOwn(PARTS, name));
if (unknown) {
  console.error(`The benchmark has no part "${unknown}". Its parts are ${Object.keys(PARTS).join(', ')}.`);
  process.exit(2);
}

await withBench(async (bench) => {
  const machine = `${cpus().length} × ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GB`;
  console.log(`Chromium ${bench.browser.version()} on ${machine}\n\n${HEADING}`);
  for (const name of asked.length > 0 ? asked : Object.keys(PARTS)) {
    for await (const row of PARTS[name](bench)) console.log(formatRow(row));
  }
});
