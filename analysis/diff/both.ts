/** One for each side of a comparison. */
export type Both<T> = [a: T, b: T];

export const both = <T, U>(items: Both<T>, change: (item: T, side: number) => U): Both<U> =>
  items.map(change) as Both<U>;
