// How the time and the memory to open and check a capture grow with ten times as much of something.

import { type Bench, interleave, median, type Row } from '../harness/harness.ts';
import { openReplayer, record } from '../harness/replayer.ts';

const ROUNDS = 3;
/** Each gives a workload and a count of frames, for a scale of 1 or 10. */
const GROWTHS: Record<string, (scale: number) => [workload: string, frames: number]> = {
  '200,000 calls': (scale) => [`large?calls=${20_000 * scale}`, 1],
  '80 MB': (scale) => [`large?megabytes=${8 * scale}`, 1],
  '5,000 meshes': (scale) => [`large?objects=${500 * scale}`, 1],
  '1,100 frames': (scale) => ['large?objects=1', 110 * scale],
};

export async function* open(bench: Bench): AsyncIterable<Row> {
  const replayer = await openReplayer(bench);
  for (const [workload, sized] of Object.entries(GROWTHS)) {
    const memories: Record<number, number[]> = { 1: [], 10: [] };
    const variant = async (scale: number): Promise<() => Promise<number>> => {
      const [page, frames] = sized(scale);
      const path = await record(bench, await bench.open(page, 'gltape'), frames, { path: `/${scale}.gltape` });
      return async () => {
        const { time, memory } = await replayer.evaluate<Record<string, number>>(`openAndCheck('${path}')`);
        memories[scale].push(memory);
        return time;
      };
    };
    const times = await interleave(ROUNDS, { tenth: await variant(1), whole: await variant(10) });
    const row = (measure: string, unit: Row['unit'], value: number, tenth: number): Row => {
      return { measure, workload, unit, value, against: { name: 'a tenth of it', value: tenth }, atMost: 12 };
    };
    yield row('Time to open and check', 'ms', times.whole, times.tenth);
    yield row('Memory to open and check', 'MB', median(memories[10]), median(memories[1]));
  }
  await replayer.close();
}
