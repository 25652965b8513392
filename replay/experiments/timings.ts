import type { Timings } from '../../analysis/cost/timings.ts';
import { paints } from '../../core/api/functions.ts';
import * as GL from '../../core/api/gl.ts';
import type { Pace } from '../../core/steps/slices.ts';
import { resetDrawingSettings } from '../../gl/context/own-draws.ts';
import { ScratchTarget } from '../../gl/context/scratch-target.ts';
import type { ExperimentReplay } from './experiment-replay.ts';
import { resultsOf } from './trials.ts';

const TIMER = 'EXT_disjoint_timer_query_webgl2';
const MOST_TRIES = 3;

type Times = Timings['milliseconds'];

/** A driver compiles a program for the state around it at its first draw, so that draw is made once to no pixel. */
function warmUp(experiment: ExperimentReplay, call: number): void {
  if (experiment.capture.call(call).fn.category !== 'draw') return;
  experiment.borrow((borrowed) => {
    borrowed.set('enable', GL.SCISSOR_TEST);
    borrowed.set('scissor', 0, 0, 0, 0);
    experiment.repeat(call);
  }, []);
}

/** `finish` and `getError` return before the drawing is done. A pixel that is painted after it has to wait. */
function timeWhenIdle(experiment: ExperimentReplay): number {
  return experiment.borrow((borrowed) => {
    resetDrawingSettings(borrowed);
    ScratchTarget.during(borrowed, { width: 1, height: 1 }, [GL.RGBA8], (target) => {
      borrowed.gl.clear(GL.COLOR_BUFFER_BIT);
      target.read(new Uint8Array(4));
    });
    return performance.now();
  });
}

/** Brings the replay before each call in turn, for as long as its context lives. */
async function* beforeEach(experiment: ExperimentReplay, calls: number[], pace: Pace): AsyncGenerator<number> {
  for (const [n, call] of calls.entries()) {
    await pace(n / calls.length);
    if (experiment.before(call).player.executor?.lost) return;
    warmUp(experiment, call);
    yield call;
  }
}

async function byClock(experiment: ExperimentReplay, calls: number[], pace: Pace): Promise<Times> {
  const times: Times = new Map();
  for await (const call of beforeEach(experiment, calls, pace)) {
    const start = timeWhenIdle(experiment);
    experiment.after(call);
    times.set(call, timeWhenIdle(experiment) - start);
  }
  return times;
}

/** Undefined when the GPU's clock was disturbed meanwhile, which makes every result meaningless. */
async function byQueries(experiment: ExperimentReplay, calls: number[], pace: Pace): Promise<Times | undefined> {
  const { gl, context } = experiment.before(calls[0]);
  const queries = new Map<number, WebGLQuery>();
  context.enable(TIMER);
  // Asking clears the flag.
  gl.getParameter(GL.GPU_DISJOINT_EXT);
  for await (const call of beforeEach(experiment, calls, pace)) {
    const query = gl.createQuery();
    gl.beginQuery(GL.TIME_ELAPSED_EXT, query);
    experiment.after(call);
    gl.endQuery(GL.TIME_ELAPSED_EXT);
    queries.set(call, query);
  }
  const results = await resultsOf(gl, [...queries.values()]);
  if (gl.getParameter(GL.GPU_DISJOINT_EXT)) return undefined;
  return new Map([...queries.keys()].map((call, n) => [call, results[n] / 1e6]));
}

/** Times one context's draws, clears and blits, in a second replay: the first fills the driver's caches. */
export async function timeContext(experiment: ExperimentReplay, pace: Pace): Promise<Omit<Timings, 'isSoftware'>> {
  const { capture, contextId, player } = experiment;
  const calls = [...Array(capture.callCount).keys()].filter((call) => {
    const position = capture.positionOf(call);
    return capture.tape.contextAt(position) === contextId && paints(capture.tape.functionAt(position));
  });
  const context = player.seek(calls.at(-1) ?? -1).executor?.context;
  const renderer = context?.renderer() ?? '';
  const hasTimer = calls.length > 0 && !!context?.gl.getSupportedExtensions()?.includes(TIMER) && context.enable(TIMER);
  const isAlive = (): boolean => !experiment.before(calls[0]).player.executor?.lost;
  for (let tries = 0; hasTimer && tries < MOST_TRIES && isAlive(); tries++) {
    const milliseconds = await byQueries(experiment, calls, pace);
    if (milliseconds) return { method: 'queries', renderer, milliseconds };
  }
  const milliseconds = await byClock(experiment, calls, pace);
  return { method: 'clock', renderer, milliseconds, ...(hasTimer && { wasDisjoint: true }) };
}
