/** A list that keeps none of its items alive. */
export class WeakList<T extends object> {
  readonly #refs = new Set<WeakRef<T>>();
  readonly #cleaner = new FinalizationRegistry<WeakRef<T>>((ref) => this.#refs.delete(ref));

  add(item: T): void {
    const ref = new WeakRef(item);
    this.#refs.add(ref);
    this.#cleaner.register(item, ref);
  }

  items(): T[] {
    return [...this.#refs].flatMap((ref) => ref.deref() ?? []);
  }
}
