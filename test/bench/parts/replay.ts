// How long a loaded capture takes to replay a frame and to seek, beside the page's own frame.

import { type Bench, interleave, type Row, WORKLOADS } from '../harness/harness.ts';
import { openReplayer, record } from '../harness/replayer.ts';

const ROUNDS = 5;
/** How many frames a long capture has. */
const FRAMES = { '1,000 draws': 100, '25,000 draws': 3, 'three.js': 30, '8 MB a frame': 10 };

export async function* replay(bench: Bench): AsyncIterable<Row> {
  const { open } = bench;
  const replayer = await openReplayer(bench);
  for (const [name, workload] of Object.entries(WORKLOADS)) {
    const own = await open(workload, 'none');
    const page = (): Promise<number[]> => own.evaluate('workload.time(1).then((times) => times.whole)');
    const seek = (kind: string) => (): Promise<number> => replayer.evaluate(`seeks.${kind}()`);
    const row = (measure: string, value: number, frame: number, atMost?: number): Row => {
      return {
        measure,
        workload: name,
        unit: 'ms',
        value,
        against: { name: "the page's frame", value: frame },
        atMost,
      };
    };

    const midRun = await open(workload, 'gltape');
    await midRun.evaluate('workload.time(1)');
    await replayer.evaluate(`seeks.load('${await record(bench, midRun, 1)}')`);
    const short = await interleave(ROUNDS, { page, frame: seek('frame'), back: seek('back'), step: seek('forward') });
    yield row('Replaying a frame', short.frame, short.page, 1.2);
    yield row('Seeking back', short.back, short.page, 1.5);
    if (short.step !== undefined) yield row('One draw forward', short.step, short.page);

    const file = await record(bench, await open(workload, 'from-load'), FRAMES[name], { isRecording: true });
    await replayer.evaluate(`seeks.load('${file}')`);
    const long = await interleave(ROUNDS, { page, back: seek('back') });
    yield row(`Seeking back in the last of ${FRAMES[name]} frames from load`, long.back, long.page, 1.5);
    await own.close();
  }
  await replayer.close();
}
