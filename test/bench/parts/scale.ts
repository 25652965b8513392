// How the time and the memory to record and save grow with ten times the calls or the data.

import { type Bench, median, type Row } from '../harness/harness.ts';
import { canMeasurePeaks, peakDuring } from '../harness/memory.ts';

const ROUNDS = 3;
const GROWTHS: Record<string, (scale: number) => string> = {
  '500,000 calls': (scale) => `large?calls=${50_000 * scale}`,
  '320 MB': (scale) => `large?megabytes=${32 * scale}`,
};

/** Recording runs from the snapshot to the frame's picture, and saving from there to the file. */
const CAPTURE = `(async () => {
  const start = performance.now();
  gltape.start();
  await workload.time(1);
  const recorded = performance.now();
  const file = await gltape.stop();
  return { record: recorded - start, save: performance.now() - recorded, size: file.length / 2 ** 20 };
})()`;

type Figures = Record<'record' | 'save' | 'size' | 'peak', number>;

async function measure({ open, browser }: Bench, workload: string): Promise<Figures> {
  const page = await open(workload, 'gltape');
  await page.evaluate('workload.time(1).then(() => gc())');
  let figures = {} as Figures;
  const capture = async (): Promise<void> => {
    figures = await page.evaluate<Figures>(CAPTURE);
  };
  const peak = canMeasurePeaks ? await peakDuring(browser, capture) : await capture().then(() => Number.NaN);
  await page.close();
  return { ...figures, peak };
}

export async function* scale(bench: Bench): AsyncIterable<Row> {
  for (const [workload, sized] of Object.entries(GROWTHS)) {
    const [tenths, wholes]: Figures[][] = [[], []];
    for (let round = 0; round < ROUNDS; round++) {
      tenths.push(await measure(bench, sized(1)));
      wholes.push(await measure(bench, sized(10)));
    }
    const of = (runs: Figures[], field: keyof Figures): number => median(runs.map((run) => run[field]));
    const growth = (measure: string, unit: Row['unit'], field: keyof Figures): Row => {
      const against = { name: 'a tenth of it', value: of(tenths, field) };
      return { measure, workload, unit, value: of(wholes, field), against, atMost: 12 };
    };
    yield growth('Time to record', 'ms', 'record');
    yield growth('Time to save', 'ms', 'save');
    if (!canMeasurePeaks) continue;
    const peak = growth('Peak memory to record and save', 'MB', 'peak');
    yield peak;
    // Noise does not compress, so the file is as large as the data.
    if (workload.endsWith('MB'))
      yield { ...peak, against: { name: 'the data', value: of(wholes, 'size') }, atMost: 2.5 };
  }
}
