// The largest captures in the real panel: how long they take to arrive, and the longest that the window stands still.

import { drawWhenArmed, LARGE_WORKLOADS, scrollAbout, scrub } from '../../support/large-captures.ts';
import type { Bench, Row } from '../harness/harness.ts';
import { checked, timeCapture, withRealPanel } from '../harness/real-panel.ts';

/** Runs in the panel. A timer waits for whatever task is running. */
const WATCH_TASKS = `{
  let [last, longest] = [performance.now(), 0];
  setInterval(() => {
    longest = Math.max(longest, performance.now() - last);
    last = performance.now();
  }, 4);
  globalThis.takeLongestTask = () => [longest, (longest = 0)][0];
}`;

export async function* large({ urlOf }: Bench): AsyncIterable<Row> {
  for (const [workload, address] of Object.entries(LARGE_WORKLOADS)) {
    yield* await withRealPanel(urlOf(address, 'none'), async ({ tab, devtools, panel }) => {
      const frame = await (await panel.owner().elementHandle()).contentFrame();
      await frame.evaluate(WATCH_TASKS);
      const rows: Row[] = [];
      const add = (measure: string, value: number): unknown => rows.push({ measure, workload, unit: 'ms', value });
      const watch = async (what: string, work: () => Promise<unknown>): Promise<void> => {
        await frame.evaluate('takeLongestTask()');
        await work();
        add(`Longest pause of the panel while it ${what}`, await frame.evaluate('takeLongestTask()'));
      };

      await watch('captures and opens', async () => {
        const [time] = await Promise.all([timeCapture(panel), drawWhenArmed(tab)]);
        add('From Capture to the call list and picture', time.shown);
        await checked(panel);
      });
      await watch('scrolls', () => scrollAbout(panel));
      await watch('searches', async () => {
        await panel.getByRole('searchbox', { name: 'Filter calls' }).fill('drawArrays');
        await panel.getByRole('status', { name: 'Calls listed' }).getByText(' of ').waitFor();
      });
      await watch('scrubs', () => scrub(devtools, panel));
      return rows;
    });
  }
}
