import { type Signal, signal } from '@preact/signals';
import { cached } from '../../core/collections/cached.ts';
import type { Session } from '../model/session.ts';
import { useSession } from './contexts.ts';

const bySession = new WeakMap<Session, Map<string, Signal<unknown>>>();

/** A view's own signal, which outlasts the view for as long as the capture is open. */
export function useKept<Value>(name: string, initial: Value): Signal<Value> {
  const kept = cached(bySession, useSession(), () => new Map());
  return cached(kept, name, () => signal(initial)) as Signal<Value>;
}
