// How long a page takes over a frame with no tool, with idle hooks, and while it is recorded.

import { type Bench, interleave, median, type Row, WORKLOADS } from '../harness/harness.ts';

/** Two processes with the same page can differ by a quarter, so each variant gets several. */
const SIZES = {
  '1,000 draws': { processes: 5, rounds: 3, frames: 20, warmUp: 100 },
  '25,000 draws': { processes: 1, rounds: 5, frames: 2, warmUp: 0 },
  'three.js': { processes: 3, rounds: 3, frames: 10, warmUp: 40 },
  '8 MB a frame': { processes: 3, rounds: 3, frames: 10, warmUp: 0 },
};
const TOOLS = { none: 'none', wrappers: 'wrappers', idle: 'gltape', recorded: 'gltape', spector: 'spector-spying' };

/** Opens a page for each variant, and gives each one's median times. */
async function measure({ open }: Bench, workload: string, { rounds, frames, warmUp }) {
  const [pages, periods, variants] = [[], {}, {}];
  for (const [name, tool] of Object.entries(TOOLS)) {
    const page = await open(workload, tool);
    const time = async (count: number) => {
      // The first frames of a recording find no memory ready. The part `file` covers them, and the snapshot.
      if (name === 'recorded') await page.evaluate('gltape.start(), workload.time(2)');
      const times = await page.evaluate(`workload.time(${name === 'spector' ? 2 : count})`);
      if (name === 'recorded') await page.evaluate('gltape.stop().then(() => {})');
      return times;
    };
    // The JavaScript engine takes a while to settle on its fastest code, as it has in a page that has been running.
    if (warmUp > 0) await time(warmUp);
    pages.push(page);
    periods[name] = [];
    variants[name] = async () => {
      const { submit, period } = await time(frames);
      periods[name].push(...period);
      return submit;
    };
  }
  const times = await interleave(rounds, variants);
  for (const page of pages) await page.close();
  return { ...times, period: median(periods.none), recordedPeriod: median(periods.recorded) };
}

export async function* submit(bench: Bench): AsyncIterable<Row> {
  for (const [workload, script] of Object.entries(WORKLOADS)) {
    const runs = [];
    while (runs.length < SIZES[workload].processes) runs.push(await measure(bench, script, SIZES[workload]));
    const of = (name: string): number => median(runs.map((run) => run[name]));
    const row = (measure: string, name: string, atMost?: number, base = 'none'): Row => {
      return { measure, workload, unit: 'ms', value: of(name), against: { name: 'no tool', value: of(base) }, atMost };
    };
    yield row('Submitting a frame, idle', 'idle', 1.15);
    yield row('Submitting a frame, recording', 'recorded', 2);
    yield row('Submitting a frame, bare wrappers', 'wrappers');
    yield row('Submitting a frame, Spector.js idle', 'spector');
    yield row('From frame to frame, recording', 'recordedPeriod', undefined, 'period');
  }
}
