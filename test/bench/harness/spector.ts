// Spector.js's side of the comparisons. It takes long, so each figure is measured once and shared between the parts.

import { type Bench, median } from './harness.ts';

export interface Taken {
  /** From the request until the file's bytes are in hand, in milliseconds. */
  time: number;
  bytes: number;
}

export type SpectorMode = 'full' | 'quick';

const ROUNDS = 3;

/** Runs in the page. Its file is the capture as JSON, which is what its own Save button writes. */
const capture = (mode: SpectorMode): string => `new Promise((resolve, reject) => {
  const spector = (globalThis.spector ??= new SPECTOR.Spector());
  spector.onError.add((message) => reject(new Error(message)));
  workload.animate();
  const start = performance.now();
  const listener = spector.onCapture.add(async (capture) => {
    const bytes = new Blob([JSON.stringify(capture)]).size;
    const time = performance.now() - start;
    spector.onCapture.remove(listener);
    await workload.pause();
    resolve({ time, bytes });
  });
  spector.captureContext(workload.gl, 0, ${mode === 'quick'});
})`;

const known = new Map<string, Taken[]>();

/** Takes one more capture. */
export async function captureWithSpector({ open }: Bench, workload: string, mode: SpectorMode): Promise<void> {
  const page = await open(workload, 'spector');
  const key = `${workload} ${mode}`;
  known.set(key, [...(known.get(key) ?? []), await page.evaluate<Taken>(capture(mode))]);
  await page.close();
}

/** The medians of the captures so far, or of new ones if there are none. */
export async function spectorFigures(bench: Bench, workload: string, mode: SpectorMode): Promise<Taken> {
  const key = `${workload} ${mode}`;
  if (!known.has(key)) for (let round = 0; round < ROUNDS; round++) await captureWithSpector(bench, workload, mode);
  const taken = known.get(key) ?? [];
  return { time: median(taken.map(({ time }) => time)), bytes: median(taken.map(({ bytes }) => bytes)) };
}
