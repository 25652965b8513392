import { type Signal, signal } from '@preact/signals';

const preferences = new Map<string, Signal<unknown>>();

/** A signal that outlasts the window. Where storage is blocked, it lasts as long as the window. */
export function preference<T extends number | boolean | string>(name: string, initial: T): Signal<T> {
  const key = `gltape.${name}`;
  if (!preferences.has(key)) {
    const kept = signal<unknown>(initial);
    preferences.set(key, kept);
    try {
      const stored: unknown = JSON.parse(localStorage.getItem(key) ?? 'null');
      if (typeof stored === typeof initial) kept.value = stored;
    } catch {}
    kept.subscribe((value) => {
      try {
        if (value === initial) localStorage.removeItem(key);
        else localStorage.setItem(key, JSON.stringify(value));
      } catch {}
    });
  }
  return preferences.get(key) as Signal<T>;
}
