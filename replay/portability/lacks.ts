import { argument } from '../../core/api/arguments.ts';
import { type GlFunction, paints } from '../../core/api/functions.ts';
import { cached } from '../../core/collections/cached.ts';
import { drawInputs } from '../../core/effects/draw-inputs.ts';
import { type Capture, SNAPSHOT } from '../../core/format/capture.ts';
import { numbersOf } from '../../core/format/data-view.ts';
import type { Data, TapeRecord } from '../../core/format/records.ts';
import { StateCursor } from '../../core/state/state-cursor.ts';
import { paintNeeds } from './draw-needs.ts';
import { isNeededByDraws, isUnderstood } from './extension-needs.ts';
import { missingExtension, Shortfall } from './shortfall.ts';

/** Something that this machine can't do as the page's did. */
export interface Lack {
  message: string;
  context: number;
  /** The first call that needs it; -1 for the snapshot. */
  call: number;
  /** The replay does something near it, and GL refuses no call because of it. */
  isApproximate: boolean;
}

const known = new WeakMap<Capture, Lacks>();

const setsIntegers = ({ coreName }: GlFunction): boolean => coreName === 'uniform1i' || coreName === 'uniform1iv';
function integersOf(record: TapeRecord): number[] {
  const data = argument<Data | null | undefined>(record, 'data');
  return data ? numbersOf(data) : [argument(record, 'x')];
}

/** All that this machine lacks for one capture. Most is read from the calls, and the rest is met in a replay. */
export class Lacks {
  /** By tape position, for each call that needs one. */
  readonly byPosition = new Map<number, Lack>();
  readonly #capture: Capture;
  readonly #byMessage = new Map<string, Lack>();
  /** By context: where the page first enabled each of its extensions. */
  readonly #extensions = new Map<number, Map<string, number>>();
  readonly #shortfalls = new Map<number, Shortfall>();
  #hasReadCalls = false;

  static of(capture: Capture): Lacks {
    return cached(known, capture, () => new Lacks(capture));
  }

  private constructor(capture: Capture) {
    this.#capture = capture;
    const { tape } = capture;
    for (let position = 0; position < tape.length; position++) {
      if (tape.functionAt(position).coreName !== 'getExtension') continue;
      const record = tape.recordAt(position);
      const enabled = cached(this.#extensions, record.context, () => new Map());
      if (record.result) cached(enabled, argument<string>(record, 'name'), () => position);
    }
  }

  shortfallOf(context: number): Shortfall {
    const enabled = (): string[] => [...(this.#extensions.get(context)?.keys() ?? [])];
    return cached(this.#shortfalls, context, () => new Shortfall(this.#capture.manifest.contexts[context], enabled()));
  }

  /** Each once, in call order. */
  list(): Lack[] {
    if (!this.#hasReadCalls) this.#readCalls();
    this.#hasReadCalls = true;
    return [...this.#byMessage.values()].sort((a, b) => a.call - b.call);
  }

  add(position: number, message: string, isApproximate = false): void {
    const capture = this.#capture;
    const [context, call] = [capture.tape.contextAt(position), Math.max(capture.callAt(position), SNAPSHOT)];
    const lack = cached(this.#byMessage, message, () => ({ message, context, call, isApproximate }));
    if (!isApproximate) this.byPosition.set(position, lack);
  }

  #readCalls(): void {
    const { tape, manifest } = this.#capture;
    const shortfalls = manifest.contexts.map((_, context) => this.shortfallOf(context));
    let mustFollowState = shortfalls.some(({ missing }) => missing.some(isNeededByDraws));
    for (const [context, { missing }] of shortfalls.entries()) {
      for (const name of missing.filter((each) => !isUnderstood(each)))
        this.add(this.#extensions.get(context)?.get(name) ?? 0, `This browser lacks the extension ${name}.`, true);
    }
    const lastUnits = shortfalls.map(({ machine }) => machine.limits.textureUnits - 1);
    const lacksUnits = manifest.contexts.map(({ limits }, context) => limits.textureUnits - 1 > lastUnits[context]);
    for (let position = 0; position < tape.length; position++) {
      const [fn, context] = [tape.functionAt(position), tape.contextAt(position)];
      if (fn.category === 'unknown')
        this.add(position, `This gltape does not know ${JSON.stringify(fn.name)}, and leaves it out.`);
      else if (lacksUnits[context] && setsIntegers(fn))
        mustFollowState ||= integersOf(tape.recordAt(position)).some(
          (unit) => unit >= lastUnits[context] && unit < manifest.contexts[context].limits.textureUnits,
        );
      else if (shortfalls[context].concerns(fn)) {
        const fit = shortfalls[context].fit(tape.recordAt(position));
        if (fit?.lack) this.add(position, fit.lack, fit.isApproximate);
      }
    }
    if (mustFollowState) this.#readPaints();
  }

  #readPaints(): void {
    const { tape } = this.#capture;
    const cursor = new StateCursor(this.#capture);
    for (let position = 0; position < tape.length; position++) {
      if (!paints(tape.functionAt(position))) continue;
      const record = tape.recordAt(position);
      const state = cursor.seekPosition(position).contexts[record.context];
      if (!state) continue;
      const shortfall = this.shortfallOf(record.context);
      for (const name of shortfall.missing.filter(isNeededByDraws))
        if (paintNeeds(record, cursor, name)) this.add(position, missingExtension(name, record.fn.name));
      const units = record.fn.category === 'draw' ? drawInputs(state).samplers.map(({ unit }) => unit + 1) : [];
      if (Math.max(...units) > shortfall.machine.limits.textureUnits)
        this.add(position, shortfall.limitSentence('textureUnits', 'a sampler', Math.max(...units)));
    }
  }
}
