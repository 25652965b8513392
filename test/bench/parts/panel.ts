// From pressing Capture in the real DevTools panel to the call list and the picture, while the page goes on drawing.

import { type Bench, median, type Row, WORKLOADS } from '../harness/harness.ts';
import { checked, timeCapture, withRealPanel } from '../harness/real-panel.ts';
import { spectorFigures } from '../harness/spector.ts';

const ROUNDS = 5;
const WORKLOAD = '1,000 draws';

export async function* panel(bench: Bench): AsyncIterable<Row> {
  const times = await withRealPanel(bench.urlOf(`${WORKLOADS[WORKLOAD]}&animate=1`, 'none'), async ({ panel }) => {
    const each: { shown: number; replayed: number }[] = [];
    for (let round = 0; round < ROUNDS; round++) {
      each.push(await timeCapture(panel));
      await checked(panel);
    }
    return each;
  });
  const against = { name: 'Spector.js', value: (await spectorFigures(bench, WORKLOADS[WORKLOAD], 'full')).time };
  const shared = { workload: WORKLOAD, unit: 'ms', against } as const;
  const [shown, replayed] = (['shown', 'replayed'] as const).map((what) => median(times.map((each) => each[what])));
  yield { ...shared, measure: "From Capture to the call list and the page's picture", value: shown, atLeast: 20 };
  yield { ...shared, measure: 'The same, the first time', value: times[0].shown, atLeast: 20 };
  yield { ...shared, measure: "From Capture to the replay's picture", value: replayed, atLeast: 0 };
}
