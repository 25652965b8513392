import { argument } from '../../../core/api/arguments.ts';
import type { GlFunction, ParamName } from '../../../core/api/functions.ts';
import { cached } from '../../../core/collections/cached.ts';
import type { Effect } from '../../../core/effects/effect.ts';
import { effectOf } from '../../../core/effects/effect-of.ts';
import type { Capture } from '../../../core/format/capture.ts';
import type { Call } from '../../../core/format/records.ts';
import { type ImageFacts, type ImageRef, imageFactsOf } from '../../../core/state/image-ref.ts';
import type { ContextState } from '../../../core/state/model/context-state.ts';
import type { GlObject } from '../../../core/state/model/objects.ts';
import type { StateCursor } from '../../../core/state/state-cursor.ts';
import { printable } from '../../../core/text/printable.ts';
import { objectName } from '../../mesh/problems.ts';
import type { BufferMirror } from './buffer-mirror.ts';

/** What only a replay can tell. */
export interface Evidence {
  errors: ReadonlyMap<number, string>;
  /** Whether every primitive of a draw has no area. It is slow. */
  collapses(call: number): boolean;
}

export const code = (name: string): string => `\`${printable(name)}\``;

/** One call, and the state just before it. */
export class Step {
  readonly capture: Capture;
  readonly record: Call;
  readonly call: number;
  /** WebGL 2's name for the function. */
  readonly name: GlFunction['coreName'];
  readonly fn: GlFunction;
  readonly state: ContextState;
  readonly objects: ReadonlyMap<number, GlObject>;
  readonly buffers: BufferMirror;
  readonly evidence: Evidence;
  readonly error: string | undefined;
  readonly #cursor: StateCursor;

  constructor(cursor: StateCursor, record: Call, buffers: BufferMirror, evidence: Evidence) {
    this.#cursor = cursor;
    this.capture = cursor.capture;
    this.record = record;
    this.call = record.index;
    this.name = record.fn.coreName;
    this.fn = record.fn;
    this.state = cursor.contexts[record.context] as ContextState;
    this.objects = cursor.objects;
    this.buffers = buffers;
    this.evidence = evidence;
    this.error = evidence.errors.get(record.index);
  }

  get numbers(): number[] {
    return this.record.args as number[];
  }

  /** Ask while the step is the current one. */
  effect(): Effect {
    return effectOf(this.record, this.#cursor);
  }

  /** The function, as the page named it. */
  get called(): string {
    return code(this.record.fn.name);
  }

  /** The first frame that is like the later ones. A capture from load sets things up in its frame 0. */
  get firstSteadyFrame(): number {
    return this.capture.tape.snapshotLength > 0 ? 0 : 1;
  }

  argument<Value = number>(name: ParamName): Value | undefined {
    return argument<Value>(this.record, name);
  }

  /** The arguments that are objects. */
  objectArguments(): GlObject[] {
    return this.record.fn.params.flatMap(
      ({ kind }, n) => (kind === 'object' && this.objects.get(this.numbers[n])) || [],
    );
  }

  nameOf(object: { id: number } | number): string {
    return objectName(this.capture, typeof object === 'number' ? object : object.id);
  }

  get vertexArrayName(): string {
    const { id } = this.state.vertexArray.value;
    return id ? this.nameOf(id) : 'the default vertex array';
  }

  factsOf(image: ImageRef): ImageFacts | undefined {
    const { attributes } = this.capture.manifest.contexts[image.context];
    return imageFactsOf(this.state, image.object ? this.objects.get(image.object) : null, image, attributes);
  }
}

/** Asks whether a draw has no area, once for each key. */
export function collapseCache(): (step: Step, key: unknown) => boolean {
  const known = new Map<unknown, boolean>();
  return (step, key) => cached(known, key, () => step.evidence.collapses(step.call));
}

/** Such as "at call 57", or "before the capture". */
export const when = (call: number): string => (call >= 0 ? `at call ${call}` : 'before the capture');
