import type { Timings } from '../../analysis/cost/timings.ts';
import { paints } from '../../core/api/functions.ts';
import * as GL from '../../core/api/gl.ts';
import { ScratchTarget } from '../../gl/context/scratch-target.ts';
import type { ExperimentReplay } from './experiment-replay.ts';
import { resultsOf } from './trials.ts';

const TIMER = 'EXT_disjoint_timer_query_webgl2';

/** A driver compiles a program for the state around it at its first draw, so that draw is made once to no pixel. */
function warmUp(experiment: ExperimentReplay, call: number): void {
  if (experiment.capture.call(call).fn.category !== 'draw') return;
  experiment.borrow((borrowed) => {
    borrowed.set('enable', GL.SCISSOR_TEST);
    borrowed.set('scissor', 0, 0, 0, 0);
    experiment.repeat(call);
  }, []);
}

/** `finish` and `getError` return before the drawing is done, and only a pixel waits for it. */
function timeWhenIdle(experiment: ExperimentReplay): number {
  return experiment.borrow((borrowed) => {
    ScratchTarget.during(borrowed, { width: 1, height: 1 }, [GL.RGBA8], (target) => target.read(new Uint8Array(4)));
    return performance.now();
  }, []);
}

/** Times one context's draws, clears and blits, in a second replay: the first fills the driver's caches. */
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
    warmUp(experiment, call);
    const { gl, context } = experiment;
    if (context.has(TIMER) || context.enable(TIMER)) {
      const query = gl.createQuery();
      gl.beginQuery(GL.TIME_ELAPSED_EXT, query);
      experiment.after(call);
      gl.endQuery(GL.TIME_ELAPSED_EXT);
      queries.set(call, query);
    } else {
      const start = timeWhenIdle(experiment);
      experiment.after(call);
      milliseconds.set(call, timeWhenIdle(experiment) - start);
    }
  }
  const context = player.executor?.context;
  const results = context ? await resultsOf(context.gl, [...queries.values()]) : [];
  for (const [n, call] of [...queries.keys()].entries()) milliseconds.set(call, results[n] / 1e6);
  return { method: queries.size > 0 ? 'queries' : 'clock', renderer: context?.renderer() ?? '', milliseconds };
}
