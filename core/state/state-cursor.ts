import { argument } from '../api/arguments.ts';
import * as GL from '../api/gl.ts';
import type { ObjectKind } from '../api/table/kinds.ts';
import { type Capture, SNAPSHOT } from '../format/capture.ts';
import type { Image, TapeRecord } from '../format/records.ts';
import { CAPTURE_RULES } from './capture-rules.ts';
import { ContextState } from './model/context-state.ts';
import { createObject } from './model/create-object.ts';
import { asLinkReport } from './model/link-report.ts';
import type { GlObject } from './model/objects.ts';
import { enableExtension } from './tracked-rules.ts';

const wasRefused = ({ type }: Image): boolean => type >= GL.INVALID_ENUM && type <= GL.INVALID_OPERATION;

/** The state of a capture's contexts just after one call. Going forwards continues; going back starts again. */
export class StateCursor {
  readonly capture: Capture;
  /** By context id. A context that the page has not made yet is undefined. */
  contexts: (ContextState | undefined)[] = [];
  /** Every object made so far, deleted ones too, by id. */
  objects = new Map<number, GlObject>();
  /** By position. A call whose lifetime ends before the end of a move has left no trace by then, and is passed over. */
  lifetimes: Uint32Array | undefined;
  readonly #onWrite?: (object: GlObject, call: number) => void;
  #followsUniforms = true;
  #next = 0;
  #call = SNAPSHOT;

  constructor(capture: Capture, onWrite?: (object: GlObject, call: number) => void) {
    this.capture = capture;
    this.#onWrite = onWrite;
  }

  /** Most calls set uniforms, so this is several times faster for a caller that reads none. */
  withoutUniforms(): this {
    this.#followsUniforms = false;
    return this;
  }

  /** Moves to just after a call, or after the snapshot. The state changes in place, so copy what you keep. */
  seek(call: number): this {
    return this.seekPosition(this.capture.positionOf(call) + 1);
  }

  /** Moves to just before a tape position. */
  seekPosition(end: number): this {
    if (end < this.#next) {
      this.contexts = [];
      this.objects = new Map();
      this.#next = 0;
      this.#call = SNAPSHOT;
    }
    const { tape } = this.capture;
    for (; this.#next < end; this.#next++) {
      const { category } = tape.functionAt(this.#next);
      if (this.#next >= tape.snapshotLength && category !== 'event') this.#call++;
      if (this.lifetimes && this.lifetimes[this.#next] < end) continue;
      if (this.#followsUniforms || category !== 'uniform') this.#apply(tape.recordAt(this.#next));
    }
    return this;
  }

  #apply(record: TapeRecord): void {
    const { fn, context, args, result } = record;
    if (fn.coreName === '@create') this.#createContext(context, argument(record, 'width'), argument(record, 'height'));
    const state = this.contexts[context];
    if (!state || fn.coreName === '') return;
    state.now = this.#call;
    if (fn.params.at(-1)?.kind === 'image' && wasRefused(args.at(-1) as Image)) return;

    const resolved: unknown[] = args;
    for (let n = 0; n < args.length; n++) {
      const param = fn.params[n];
      if (param.kind === 'object') resolved[n] = this.#resolve(args[n] as number, param.of);
    }
    if (fn.result?.kind === 'object') {
      if (result) this.objects.set(result as number, createObject(state, fn.result.of, result as number, resolved));
      return;
    }
    if (fn.coreName === 'getExtension' && result) enableExtension(state, argument<string>(record, 'name'));
    if (fn.coreName === 'linkProgram') resolved.push(asLinkReport(result));
    CAPTURE_RULES.get(fn)?.(state, ...(resolved as never[]));
  }

  #resolve(id: number, kind: ObjectKind): GlObject | null {
    if (id === 0) return null;
    const object = this.objects.get(id);
    return object?.kind === kind ? object : createObject(null, kind, id);
  }

  #createContext(context: number, width: number, height: number): void {
    const { api, limits } = this.capture.manifest.contexts[context];
    const state = new ContextState(api, limits, width, height);
    const onWrite = this.#onWrite;
    if (onWrite) state.onWrite = (object) => onWrite(object, state.now);
    this.contexts[context] = state;
  }
}
