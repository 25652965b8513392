import { causeOfRejection } from '../../analysis/draws/causes.ts';
import type { Outcome, PixelEvent } from '../../analysis/draws/outcome.ts';
import { blits, clears, passesScissor, type Texel, targetFor, uploads } from '../../analysis/images/touches.ts';
import { paints, writesImage } from '../../core/api/functions.ts';
import * as GL from '../../core/api/gl.ts';
import { isMasked } from '../../core/effects/coverage.ts';
import type { ImageRef } from '../../core/state/image-ref.ts';
import type { Aspect } from '../../core/state/rules/paints.ts';
import type { ExperimentReplay } from './experiment-replay.ts';
import { imageName, readImage } from './read-image.ts';
import { askSurvival, resultsOf, TESTS, testsUpTo } from './trials.ts';

/** A call that may touch the pixel. A draw's outcome holds if it passes every test. */
interface Candidate {
  call: number;
  texel: Texel;
  outcome: Outcome;
  coverage?: WebGLQuery;
}

/** Finds the calls that touch one pixel in one pass, and what became of each in a second. */
class PixelHistory {
  readonly #experiment: ExperimentReplay;
  readonly #image: ImageRef;
  readonly #aspect: Aspect;
  readonly #pixel: [number, number];

  constructor(experiment: ExperimentReplay, image: ImageRef, aspect: Aspect, pixel: [number, number]) {
    this.#experiment = experiment;
    this.#image = { ...image, aspect };
    this.#aspect = aspect;
    this.#pixel = pixel;
  }

  async upTo(last: number): Promise<PixelEvent[]> {
    const experiment = this.#experiment;
    const candidates = Array.from({ length: last + 1 }, (_, call) => this.#candidateAt(call) ?? []).flat();
    const draws = candidates.filter(({ coverage }) => coverage);
    const covered = await resultsOf(
      experiment.after(last).gl,
      draws.map(({ coverage }) => coverage as WebGLQuery),
    );
    const missed = new Set(draws.filter((_, n) => !covered[n]));
    const tried = candidates.flatMap((candidate) => (missed.has(candidate) ? [] : (this.#try(candidate) ?? [])));
    const events: PixelEvent[] = [];
    for (const { event, queries, causes, isScissored } of tried) {
      const passed = await resultsOf(experiment.gl, queries);
      const failed = TESTS.find((test, n) => (test === 'scissor' ? isScissored : passed[n] === 0));
      // One fragment of a draw can change the stencil so that another passes, which no trial shows.
      const hasChanged = event.before.some((value, n) => !Object.is(value, event.after[n]));
      const outcome = failed && !hasChanged ? failed : event.outcome;
      events.push({ ...event, outcome, ...(causes.get(outcome) !== undefined && { cause: causes.get(outcome) }) });
    }
    return events;
  }

  #candidateAt(call: number): Candidate | undefined {
    const experiment = this.#experiment;
    const { capture } = experiment;
    const position = capture.positionOf(call);
    const fn = capture.tape.functionAt(position);
    if (
      capture.tape.contextAt(position) !== experiment.contextId ||
      !(paints(fn) || writesImage(fn) || fn.coreName === 'generateMipmap')
    )
      return undefined;
    const { state } = experiment.before(call);
    const record = capture.call(call);
    const height = (paints(fn) ? experiment : experiment.after(call)).factsOf(this.#image)?.height ?? 0;
    const texel: Texel = [this.#pixel[0], height - 1 - this.#pixel[1]];
    if (!paints(fn))
      return uploads(state, record, this.#image, texel) ? { call, texel, outcome: 'written' } : undefined;
    const target = targetFor(state, this.#image, this.#aspect);
    if (!target || texel[1] < 0 || experiment.player.executor?.lost) return undefined;
    if (blits(record, target, texel))
      return passesScissor(state, texel) && target.isDrawn ? { call, texel, outcome: 'written' } : undefined;
    if (state.setting(GL.RASTERIZER_DISCARD)) return undefined;
    const isDraw = fn.category === 'draw';
    const outcome = isMasked(state, target, isDraw) ? 'masked' : isDraw ? 'written' : 'cleared';
    if (isDraw) return { call, texel, outcome, coverage: askSurvival(experiment, call, [], texel) };
    return clears(record, target) && passesScissor(state, texel) ? { call, texel, outcome } : undefined;
  }

  /** Undefined for a call that GL refuses. */
  #try({ call, texel, outcome, coverage }: Candidate) {
    const experiment = this.#experiment;
    const { state } = experiment.before(call);
    const before = this.#read();
    const drawBuffer = targetFor(state, this.#image, this.#aspect)?.drawBuffer;
    const causes = new Map<Outcome, number | undefined>(
      [...TESTS, 'masked' as const].map((test) => [test, causeOfRejection(state, test, drawBuffer)]),
    );
    const queries = coverage ? TESTS.map((test) => askSurvival(experiment, call, testsUpTo(test), texel)) : [];
    const isScissored = coverage !== undefined && !passesScissor(state, texel);
    experiment.context.drainErrors();
    if (experiment.after(call).context.drainErrors().length > 0) return undefined;
    return { event: { call, before, after: this.#read(), outcome }, queries, causes, isScissored };
  }

  #read(): number[] {
    const facts = this.#experiment.factsOf(this.#image);
    const [x, y] = this.#pixel;
    if (!facts || x >= facts.width || y >= facts.height) return [0, 0, 0, 0];
    return [...readImage(this.#experiment, this.#image, { pixel: this.#pixel }).values];
  }
}

export function pixelHistory(
  experiment: ExperimentReplay,
  image: ImageRef,
  x: number,
  y: number,
  last: number,
): Promise<PixelEvent[]> {
  const { facts, aspect } = readImage(experiment.after(last), image, { pixel: [0, 0] });
  if (![x, y].every(Number.isInteger) || x < 0 || y < 0 || x >= facts.width || y >= facts.height) {
    throw new RangeError(
      `${imageName(experiment, image)} is ${facts.width}×${facts.height}, so it has no pixel ${x}, ${y}.`,
    );
  }
  return new PixelHistory(experiment, image, aspect, [x, y]).upTo(last);
}
