import { objectAt, visitPainted } from '../../core/effects/written-objects.ts';
import type { ContextState } from '../../core/state/model/context-state.ts';
import type { GlObject } from '../../core/state/model/objects.ts';

/** The arrays within what a snapshot read. */
const arraysIn = (value: unknown): ArrayBufferView[] =>
  ArrayBuffer.isView(value)
    ? [value]
    : value && typeof value === 'object'
      ? Object.values(value).flatMap(arraysIn)
      : [];

/** An object's reads come in the same order for as long as it is unchanged. */
type Entries = WeakMap<GlObject, { reads: unknown[]; bytes: number }>;

/** What a snapshot read of each object, until a call changes that object. The next snapshot need not read it again. */
export class ContentCache {
  /** The size of what is still good. */
  bytes = 0;
  readonly #entries: Entries = new WeakMap();
  readonly #hold: (array: ArrayBufferView) => void;
  #before: Entries | undefined;

  /** `hold` gets each array of the snapshot, and may throw to end it. */
  constructor(before: ContentCache | undefined, hold: (array: ArrayBufferView) => void) {
    this.#before = before ? before.#entries : undefined;
    this.#hold = hold;
  }

  /** Gives what the last snapshot got at this point, or else what `read` gives. */
  recall<T>(object: GlObject | undefined, read: () => T): T {
    // A deleted object is read in another way, and pixel local storage writes to textures that are not attached.
    const isKept = object && !object.deleted && !object.owner?.has('WEBGL_shader_pixel_local_storage');
    const entry = (isKept && this.#entries.get(object)) || { reads: [], bytes: 0 };
    const earlier = isKept ? this.#before?.get(object) : undefined;
    const contents = (earlier?.reads[entry.reads.length] as T | undefined) ?? read();
    entry.reads.push(contents);
    if (isKept) this.#entries.set(object, entry);
    for (const array of arraysIn(contents)) {
      this.#hold(array);
      entry.bytes += array.byteLength;
      if (isKept) this.bytes += array.byteLength;
    }
    return contents;
  }

  /** The snapshot is complete, and needs the one before it no more. */
  seal(): void {
    this.#before = undefined;
  }

  /** A call has written to what is bound to `target`. */
  wrote(state: ContextState, target: number): void {
    this.#forget(objectAt(state, target));
  }

  /** A call has drawn, cleared or blitted. */
  painted(state: ContextState): void {
    visitPainted(state, this.#forget);
  }

  readonly #forget = (object: GlObject | null): void => {
    const entry = object && this.#entries.get(object);
    if (!entry) return;
    this.#entries.delete(object);
    this.bytes -= entry.bytes;
  };
}
