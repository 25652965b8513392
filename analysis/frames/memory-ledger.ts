import type { ContextState } from '../../core/state/model/context-state.ts';
import { livingObjects } from '../../core/state/model/living-objects.ts';
import type { GlObject } from '../../core/state/model/objects.ts';
import { objectBytes } from '../../core/state/object-bytes.ts';

/** The memory of a capture's living objects, as a cursor goes forward. It is added up anew only after a change. */
export class MemoryLedger {
  readonly #sizes = new Map<GlObject, number>();
  readonly #written = new Set<GlObject>();
  #hasHeld = false;
  #total = 0;
  #contexts = 0;

  readonly wrote = (object: GlObject): void => void this.#written.add(object);

  /** `contexts` are those that are not lost. */
  total(contexts: ContextState[]): number {
    let hasChanged = this.#hasHeld || contexts.length !== this.#contexts;
    for (const object of this.#written) {
      if (object.id === 0 || object.kind === 'uniformLocation') continue;
      const bytes = objectBytes(object);
      hasChanged ||= object.deleted || bytes !== (this.#sizes.get(object) ?? 0);
      this.#sizes.set(object, bytes);
    }
    this.#written.clear();
    if (!hasChanged) return this.#total;
    const living = new Set(contexts.flatMap((state) => livingObjects(state, this.#sizes.keys())));
    [this.#total, this.#hasHeld, this.#contexts] = [0, false, contexts.length];
    for (const [object, bytes] of this.#sizes) {
      if (!living.has(object)) this.#sizes.delete(object);
      else {
        this.#total += bytes;
        this.#hasHeld ||= object.deleted && bytes > 0;
      }
    }
    return this.#total;
  }
}
