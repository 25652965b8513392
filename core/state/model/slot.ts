/** The `setAt` of a value that no call has set. The snapshot's calls count as -1. */
export const NEVER = -2;

/** A piece of state, and the index of the call that last set it. */
export interface Slot<T> {
  value: T;
  setAt: number;
}

export const slot = <T>(value: T, setAt: number = NEVER): Slot<T> => ({ value, setAt });

export const slots = <T>(count: number, value: T): Slot<T>[] => Array.from({ length: count }, () => slot(value));

export function put<T>({ now }: { now: number }, target: Slot<T>, value: T): void {
  target.value = value;
  target.setAt = now;
}
