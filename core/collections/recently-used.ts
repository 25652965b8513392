/** A map that keeps only its last few entries to be set or got. */
export class RecentlyUsed<Key, Value> {
  /** The most recent is last. */
  readonly #entries = new Map<Key, Value>();
  readonly #most: number;
  readonly #onDrop?: (value: Value) => void;

  constructor(most: number, onDrop?: (value: Value) => void) {
    this.#most = most;
    this.#onDrop = onDrop;
  }

  has(key: Key): boolean {
    return this.#entries.has(key);
  }

  get(key: Key): Value | undefined {
    const value = this.#entries.get(key);
    if (this.#entries.delete(key)) this.#entries.set(key, value as Value);
    return value;
  }

  set(key: Key, value: Value): void {
    this.#entries.delete(key);
    this.#entries.set(key, value);
    if (this.#entries.size > this.#most) this.dropOldest();
  }

  values(): IterableIterator<Value> {
    return this.#entries.values();
  }

  dropOldest(): void {
    const [[oldest, dropped]] = this.#entries;
    this.#entries.delete(oldest);
    this.#onDrop?.(dropped);
  }
}
