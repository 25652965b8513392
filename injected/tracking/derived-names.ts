import type { GlObject } from '../../core/state/model/objects.ts';

/** Names for one GL object, the most telling first. Those of one kind of object line up by position. */
export type Candidates = (string | undefined)[];

/** What is drawn into an image says more than how it is read. */
type Source = 'written' | 'read';

let proposed = new WeakMap<GlObject, Partial<Record<Source, Candidates>>>();

/** Engines pool their textures and buffers, so a name holds for one recording. */
export function forgetDerivedNames(): void {
  proposed = new WeakMap();
}

/** A name stands only while every use of the object proposes it. So a shared object never has one user's name. */
export function proposeNames(object: GlObject | null | undefined, names: Candidates, source: Source = 'read'): void {
  if (!object) return;
  const known = proposed.get(object) ?? {};
  known[source] = known[source]?.map((name, n) => (name === names[n] ? name : undefined)) ?? names;
  proposed.set(object, known);
}

export function derivedNameOf(object: GlObject): string | undefined {
  const { written = [], read = [] } = proposed.get(object) ?? {};
  return [...written, ...read].find(Boolean);
}
