// Turns names into the JSON of `@subject` and `@undrawn`. Most frames repeat the one before, so each text is kept.

import type { EngineObject, StoredSubject, StoredUndrawn } from '../../core/format/subjects.ts';
import type { PaintNames, SceneObject, Undrawn } from './adapter.ts';

/** A batch of more objects is named as a whole. */
const MOST_PARTS = 4096;
const MOST_UNDRAWN = 1000;
/** An object is drawn in a few passes, with a few materials. */
const MOST_SUBJECTS_OF_OBJECT = 32;
/** Once a file has this many characters of names, it gets no more lists; at twice as many, no new names at all. */
const CHARACTERS_WITH_LISTS = 32 << 20;

export interface KnownSubject {
  engine: string;
  names: PaintNames;
  json: string;
  /** What its inputs were last named for. */
  inputs: unknown[];
}

const stored = (object: SceneObject | undefined): EngineObject => ({
  id: object?.id,
  object: object?.name,
  path: object?.path,
});

const isSameList = <Item>(a: Item[] = [], b: Item[] = [], isSame: (a: Item, b: Item) => boolean): boolean =>
  a.length === b.length && a.every((item, n) => isSame(item, b[n]));

const isSameSubject = (a: PaintNames, b: PaintNames): boolean =>
  a.pass === b.pass &&
  a.material === b.material &&
  a.geometry === b.geometry &&
  a.castsShadow === b.castsShadow &&
  (a.parts === b.parts ||
    isSameList(a.parts, b.parts, (c, d) => c.object === d.object && c.first === d.first && c.unit === d.unit));

const NO_OBJECT = {};

export class StoredNames {
  readonly #subjects = new WeakMap<object, KnownSubject[]>();
  readonly #undrawn = new WeakMap<object, { objects: Undrawn[]; json: string }>();
  #characters = 0;

  subject(engine: string, given: PaintNames): KnownSubject | undefined {
    const hasRoom = this.#characters < CHARACTERS_WITH_LISTS;
    const names = given.parts && (given.parts.length > MOST_PARTS || !hasRoom) ? { ...given, parts: undefined } : given;
    const key = names.object ?? NO_OBJECT;
    const known = this.#subjects.get(key) ?? [];
    for (const each of known) if (each.engine === engine && isSameSubject(each.names, names)) return each;
    if (this.#characters > 2 * CHARACTERS_WITH_LISTS) return undefined;
    const { object, material, geometry, pass, castsShadow, parts, partsBy } = names;
    const json = this.#counted({
      engine,
      ...stored(object),
      material,
      geometry,
      pass,
      castsShadow: castsShadow || undefined,
      parts: parts?.map(({ first, object, unit }) => ({ first, unit, ...stored(object) })),
      partsBy: parts && partsBy,
    });
    const made = { engine, names: { material, geometry, pass, castsShadow, parts }, json, inputs: [] };
    this.#subjects.set(key, [...known.slice(1 - MOST_SUBJECTS_OF_OBJECT), made]);
    return made;
  }

  undrawn(engine: string, scene: object, all: Undrawn[]): string | undefined {
    const known = this.#undrawn.get(scene);
    const isSame = (a: Undrawn, b: Undrawn): boolean =>
      a.object === b.object && a.reason === b.reason && a.material === b.material && a.geometry === b.geometry;
    if (known && isSameList(known.objects, all, isSame)) return known.json;
    // What is culled is mostly many, and mostly right.
    const sorted = all.toSorted((a, b) => Number(a.reason === 'culled') - Number(b.reason === 'culled'));
    const listed = sorted.slice(0, this.#characters < CHARACTERS_WITH_LISTS ? MOST_UNDRAWN : 0);
    const json = this.#counted({
      engine,
      objects: listed.map(({ object, ...rest }) => ({ ...stored(object), ...rest })),
      more: all.length - listed.length || undefined,
    });
    this.#undrawn.set(scene, { objects: all, json });
    return json;
  }

  #counted(value: StoredSubject | StoredUndrawn): string {
    const json = JSON.stringify(value);
    this.#characters += json.length;
    return json;
  }
}
