import { argument, argumentsOf } from '../../../core/api/arguments.ts';
import * as GL from '../../../core/api/gl.ts';
import { cached } from '../../../core/collections/cached.ts';
import { effectOf } from '../../../core/effects/effect-of.ts';
import { ASPECTS, type Resource, texelsOf } from '../../../core/effects/resources.ts';
import type { Capture } from '../../../core/format/capture.ts';
import { numbersOf } from '../../../core/format/data-view.ts';
import type { Data, TapeRecord } from '../../../core/format/records.ts';
import { drawTargetsOf, type ImageRef } from '../../../core/state/image-ref.ts';
import type { ContextState } from '../../../core/state/model/context-state.ts';
import type { Aspect } from '../../../core/state/rules/paints.ts';
import { StateCursor } from '../../../core/state/state-cursor.ts';

const EMPTY = { color: '0,0,0,0', depth: '1', stencil: '0' };
const CLEAR_VALUES = { color: GL.COLOR_CLEAR_VALUE, depth: GL.DEPTH_CLEAR_VALUE, stencil: GL.STENCIL_CLEAR_VALUE };

/** What a clear writes to one aspect, as text that can be compared. */
export function clearValueOf(record: TapeRecord, state: ContextState, aspect: Aspect): string {
  if (record.fn.coreName === 'clear') return String(state.setting(CLEAR_VALUES[aspect]));
  if (record.fn.coreName === 'clearBufferfi') return String(argumentsOf(record)[aspect as 'depth' | 'stencil']);
  const values = argument<Data | null>(record, 'values');
  return String(values && numbersOf(values).slice(0, aspect === 'color' ? 4 : 1));
}

const nameOf = ({ index, piece }: Resource): string => `${index} ${piece}`;

/** Follows which images of one context hold a single value, from a clear or from being new, as the tape goes on. */
export class ClearedValues {
  readonly #cursor: StateCursor;
  readonly #context: number;
  /** By object, and then by image. An image that is listed with no value has been painted. */
  readonly #values = new Map<number, Map<string, string | undefined>>();
  /** The objects whose other images are still empty. The canvas is 0. */
  readonly #emptied = new Set<number>();
  #next = 0;

  constructor(capture: Capture, context: number) {
    this.#cursor = new StateCursor(capture).withoutUniforms();
    this.#context = context;
  }

  /** The value of every texel just before a call, if they are known to have one. Calls have to come in order. */
  before(call: number, image: ImageRef): string | undefined {
    const { capture } = this.#cursor;
    for (const end = capture.positionOf(call); this.#next < end; this.#next++) this.#follow(this.#next);
    const [values, name] = [this.#values.get(image.object), nameOf(texelsOf(image))];
    if (values?.has(name)) return values.get(name);
    if (!this.#emptied.has(image.object)) return undefined;
    const isOpaque = image.object === 0 && !capture.manifest.contexts[this.#context].attributes.alpha;
    return isOpaque && image.aspect === 'color' ? '0,0,0,1' : EMPTY[image.aspect ?? 'color'];
  }

  #follow(position: number): void {
    const { tape, manifest } = this.#cursor.capture;
    // A note may say that the snapshot lacks what an object or the canvas held.
    if (position === tape.snapshotLength && position > 0)
      for (const { context, object = 0 } of manifest.notes) if (context === this.#context) this.#reset(object, false);
    const { category, family, coreName } = tape.functionAt(position);
    if (tape.contextAt(position) !== this.#context || category === 'uniform' || category === 'bind') return;
    if (coreName === '@create' || coreName === '@present' || coreName === '@resize') {
      this.#reset(0, true);
      return;
    }
    const record = tape.recordAt(position);
    const { writes } = effectOf(record, this.#cursor.seekPosition(position));
    const isNew =
      family === 'renderbufferStorage' || family === 'textureStorage' || argument(record, 'pixels') === null;
    for (const { resource, replaces } of writes.filter(({ resource }) => resource.kind === 'texels')) {
      if (isNew || (resource.object !== 0 && resource.piece === undefined))
        this.#reset(resource.object, isNew && !this.#values.has(resource.object));
      else {
        const value = category === 'clear' && replaces ? this.#clearValueAt(record, resource) : undefined;
        cached(this.#values, resource.object, () => new Map()).set(nameOf(resource), value);
      }
    }
  }

  #clearValueAt(record: TapeRecord, resource: Resource): string {
    const state = this.#cursor.contexts[this.#context] as ContextState;
    const target = drawTargetsOf(state, this.#context).find(
      ({ image }) => image.object === resource.object && nameOf(texelsOf(image)) === nameOf(resource),
    );
    return clearValueOf(record, state, target?.image.aspect ?? ASPECTS[0]);
  }

  #reset(object: number, isEmpty: boolean): void {
    this.#values.delete(object);
    if (isEmpty) this.#emptied.add(object);
    else this.#emptied.delete(object);
  }
}
