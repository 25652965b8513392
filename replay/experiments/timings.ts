import type { Timings } from '../../analysis/cost/timings.ts';
import { paints } from '../../core/api/functions.ts';
import * as GL from '../../core/api/gl.ts';
import type { ExperimentReplay } from './experiment-replay.ts';
import { resultsOf } from './trials.ts';

const TIMER = 'EXT_disjoint_timer_query_webgl2';

/** Times one context's draws, clears and blits. A first replay compiles what the driver leaves until it is used. */
export async function timeContext(experiment: ExperimentReplay): Promise<Omit<Timings, 'isSoftware'>> {
  const { capture, contextId, player } = experiment;
  const calls = [...Array(capture.callCount).keys()].filter((call) => {
    const position = capture.positionOf(call);
    return capture.tape.contextAt(position) === contextId && paints(capture.tape.functionAt(position));
  });
  const milliseconds = new Map<number, number>();
  const queries = new Map<number, WebGLQuery>();
  player.seek(calls.at(-1) ?? -1).executor?.context.gl.finish();
  for (const call of calls) {
    if (experiment.before(call).player.executor?.lost) break;
    const { gl, context } = experiment;
    if (context.has(TIMER) || context.enable(TIMER)) {
      const query = gl.createQuery();
      gl.beginQuery(GL.TIME_ELAPSED_EXT, query);
      experiment.after(call);
      gl.endQuery(GL.TIME_ELAPSED_EXT);
      queries.set(call, query);
    } else {
      // Only asking GL something makes a browser wait for it.
      const now = (): number => {
        gl.finish();
        gl.getError();
        return performance.now();
      };
      const start = now();
      experiment.after(call);
      milliseconds.set(call, now() - start);
    }
  }
  const context = player.executor?.context;
  const results = context ? await resultsOf(context.gl, [...queries.values()]) : [];
  for (const [n, call] of [...queries.keys()].entries()) milliseconds.set(call, results[n] / 1e6);
  return { method: queries.size > 0 ? 'queries' : 'clock', renderer: context?.renderer() ?? '', milliseconds };
}
