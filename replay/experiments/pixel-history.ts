import { causeOfRejection } from '../../analysis/draws/causes.ts';
import type { Outcome, PixelEvent } from '../../analysis/draws/outcome.ts';
import {
  blits,
  clears,
  passesScissor,
  type Texel,
  targetFor,
  uploads,
  viewCountOf,
} from '../../analysis/images/touches.ts';
import { type GlFunction, paints, writesImage } from '../../core/api/functions.ts';
import * as GL from '../../core/api/gl.ts';
import { isMasked } from '../../core/effects/coverage.ts';
import type { ImageRef } from '../../core/state/image-ref.ts';
import type { Aspect } from '../../core/state/rules/paints.ts';
import type { Pace } from '../../core/steps/slices.ts';
import { coverageOf } from './coverage.ts';
import type { ExperimentReplay } from './experiment-replay.ts';
import { imageName, readableImage, readImage } from './read-image.ts';
import { scissorLeaks } from './scissor-leak.ts';
import { targetFactsOf } from './stand-in-target.ts';
import { askSurvival, resultsOf, type Test, testsInForce, testsUpTo } from './trials.ts';

export interface HistoryAsk {
  image: ImageRef;
  x: number;
  y: number;
  /** The first and the last call to look at. */
  calls: [first: number, last: number];
  pace: Pace;
  /** Is asked of each draw that has an event, while the replay stands before it. It may make the draw. */
  sourceOf?(call: number): Pick<PixelEvent, 'primitive' | 'instance'> | null;
}

/** A call that may touch the pixel. A draw's outcome holds if it passes every test. */
interface Candidate {
  call: number;
  texel: Texel;
  outcome: Outcome;
  coverage?: WebGLQuery;
}

interface Tried {
  event: PixelEvent;
  /** Each test that can reject it, in order, with whether it passes or the query that will tell. */
  passes: Map<Test, WebGLQuery | boolean>;
  causes: Map<Outcome, number | undefined>;
  /** Its queries also count the samples of other views, or of the pixels beside this one. This view has the pixel. */
  overcounted?: { view: number };
}

const EMPTYING: GlFunction['family'][] = ['invalidate', 'renderbufferStorage', 'textureStorage', 'defineImage'];

/** Such a call changes an image, and yet is no candidate. */
const mayEmptyImage = ({ category, family, name }: GlFunction): boolean =>
  category === 'event' ? family !== 'inert' : EMPTYING.includes(family) || name === 'drawingBufferStorage';

const hasChanged = ({ before, after }: PixelEvent): boolean => before.some((value, n) => !Object.is(value, after[n]));

/** Finds the calls that touch one pixel in one pass, and what became of each in a second. */
class PixelHistory {
  readonly #experiment: ExperimentReplay;
  readonly #image: ImageRef;
  readonly #aspect: Aspect;
  readonly #ask: HistoryAsk;
  #lastRead?: { position: number; value: number[] };

  constructor(experiment: ExperimentReplay, ask: HistoryAsk, aspect: Aspect) {
    this.#experiment = experiment;
    this.#image = { ...ask.image, aspect };
    this.#aspect = aspect;
    this.#ask = ask;
  }

  async events(): Promise<PixelEvent[]> {
    const { pace } = this.#ask;
    const candidates = await this.#candidates();
    const tried: Tried[] = [];
    for (const [n, candidate] of candidates.entries()) {
      await pace(0.3 + (0.7 * n) / candidates.length);
      const each = this.#try(candidate);
      if (each) tried.push(each);
    }
    for (const { passes } of tried) {
      for (const [test, query] of passes)
        if (typeof query !== 'boolean') passes.set(test, (await resultsOf(this.#experiment.gl, [query]))[0] > 0);
    }
    return tried.flatMap((each) => (this.#confirm(each) ? this.#judged(each) : []));
  }

  async #candidates(): Promise<Candidate[]> {
    const {
      calls: [first, last],
      pace,
    } = this.#ask;
    const candidates: Candidate[] = [];
    for (let call = first; call <= last; call++) {
      if (!this.#mayWrite(call)) continue;
      await pace((0.3 * (call - first)) / (last - first + 1));
      const candidate = this.#candidateAt(call);
      if (candidate) candidates.push(candidate);
    }
    const queries = candidates.flatMap(({ coverage }) => coverage ?? []);
    const covered = queries.length > 0 ? await resultsOf(this.#experiment.gl, queries) : [];
    const missed = new Set(queries.filter((_, n) => !covered[n]));
    return candidates.filter(({ coverage }) => !coverage || !missed.has(coverage));
  }

  #mayWrite(call: number): boolean {
    const { capture, contextId } = this.#experiment;
    const position = capture.positionOf(call);
    const fn = capture.tape.functionAt(position);
    const writes = paints(fn) || (this.#image.object !== 0 && (writesImage(fn) || fn.coreName === 'generateMipmap'));
    return writes && capture.tape.contextAt(position) === contextId;
  }

  #candidateAt(call: number): Candidate | undefined {
    const experiment = this.#experiment;
    const { state } = experiment.before(call);
    const record = experiment.capture.call(call);
    const { fn } = record;
    const height = (paints(fn) ? experiment : experiment.after(call)).factsOf(this.#image)?.height ?? 0;
    const texel: Texel = [this.#ask.x, height - 1 - this.#ask.y];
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
  #try({ call, texel, outcome, coverage }: Candidate): Tried | undefined {
    const experiment = this.#experiment;
    const { state } = experiment.before(call);
    const before = this.#read();
    const target = targetFor(state, this.#image, this.#aspect);
    const tests = coverage ? testsInForce(state) : [];
    const causes = new Map<Outcome, number | undefined>(
      [...tests, 'masked' as const].map((test) => [test, causeOfRejection(state, test, target?.drawBuffer)]),
    );
    const leaks = !!coverage && targetFactsOf(experiment)[0].samples > 0 && scissorLeaks(experiment.context);
    const passes: Tried['passes'] = new Map(
      tests.map((test) => [
        test,
        test === 'scissor'
          ? leaks || passesScissor(state, texel)
          : askSurvival(experiment, call, testsUpTo(test), texel),
      ]),
    );
    const view = coverage && viewCountOf(state) > 1 ? (this.#image.layer ?? 0) - (target?.image.layer ?? 0) : undefined;
    const overcounted = leaks || view !== undefined ? { view: view ?? 0 } : undefined;
    const source = coverage && !view ? this.#ask.sourceOf?.(call) : undefined;
    // A draw that GL refuses has covered nothing, so it is not here.
    if (!coverage && experiment.errorOf(call)) return undefined;
    experiment.after(call);
    return { event: { call, before, after: this.#read(true), outcome, ...source }, passes, causes, overcounted };
  }

  /** Draws once more where a query may have said yes wrongly. False if the draw has no sample of the pixel. */
  #confirm({ event, passes, overcounted }: Tried): boolean {
    if (!overcounted || hasChanged(event)) return true;
    const survives = (tests: Test[]): boolean => {
      const { views, width } = coverageOf(this.#experiment, event.call, { tests });
      return views[overcounted.view][this.#ask.y * width + this.#ask.x] > 0;
    };
    for (const [test, passed] of [...passes].reverse()) {
      if (passed && survives(testsUpTo(test))) return true;
      passes.set(test, false);
    }
    return survives([]);
  }

  #judged({ event, passes, causes }: Tried): PixelEvent {
    const [failed] = [...passes].find(([, passed]) => !passed) ?? [];
    // One fragment of a draw can change the stencil so that another passes, which no query shows.
    const outcome = failed && !hasChanged(event) ? failed : event.outcome;
    const cause = causes.get(outcome);
    return { ...event, outcome, ...(cause !== undefined && { cause }) };
  }

  /** Each read waits for the GPU, so the last one serves while nothing can have changed the pixel. */
  #read(isJustWritten = false): number[] {
    const experiment = this.#experiment;
    const { tape } = experiment.capture;
    const position = experiment.player.next;
    let known = isJustWritten ? undefined : this.#lastRead;
    for (let at = known?.position ?? position; known && at < position; at++)
      if (mayEmptyImage(tape.functionAt(at))) known = undefined;
    const facts = experiment.factsOf(this.#image);
    const { x, y } = this.#ask;
    const isThere = facts && x < facts.width && y < facts.height;
    const value =
      known?.value ?? (isThere ? [...readImage(experiment, this.#image, { pixel: [x, y] }).values] : [0, 0, 0, 0]);
    this.#lastRead = { position, value };
    return [...value];
  }
}

export async function pixelHistory(experiment: ExperimentReplay, ask: HistoryAsk): Promise<PixelEvent[]> {
  const { image, x, y, calls } = ask;
  const { facts, aspect } = readableImage(experiment.cursor.seek(calls[1]), image);
  if (![x, y].every(Number.isInteger) || x < 0 || y < 0 || x >= facts.width || y >= facts.height) {
    throw new RangeError(
      `${imageName(experiment, image)} is ${facts.width}×${facts.height}, so it has no pixel ${x}, ${y}.`,
    );
  }
  return new PixelHistory(experiment, ask, aspect).events();
}
