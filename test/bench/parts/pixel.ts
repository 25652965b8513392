// The whole command `gltape pixel`, beside `gltape replay` of the same capture.

import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { commandJson } from '../../support/command.ts';
import { type Bench, interleave, type Row, WORKLOADS } from '../harness/harness.ts';
import { record } from '../harness/replayer.ts';

const ROUNDS = 5;
const CASES = {
  '1,000 draws, all on the pixel': 'pile',
  '1,000 draws': WORKLOADS['1,000 draws'],
  'three.js': WORKLOADS['three.js'],
};

export async function* pixel(bench: Bench): AsyncIterable<Row> {
  const folder = await mkdtemp(join(tmpdir(), 'gltape-bench-'));
  const file = join(folder, 'frame.gltape');
  const timed =
    (...words: string[]) =>
    async (): Promise<number> => {
      const start = performance.now();
      await commandJson(...words);
      return performance.now() - start;
    };
  try {
    for (const [workload, page] of Object.entries(CASES)) {
      await writeFile(file, bench.pages[await record(bench, await bench.open(page, 'gltape'), 1)]);
      const times = await interleave(ROUNDS, {
        replay: timed('replay', file),
        pixel: timed('pixel', file, '256', '255'),
      });
      const against = { name: 'gltape replay', value: times.replay };
      yield { measure: 'gltape pixel', workload, unit: 'ms', value: times.pixel, against, atMost: 2 };
    }
  } finally {
    await rm(folder, { recursive: true });
  }
}
