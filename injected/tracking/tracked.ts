import type { ObjectKind } from '../../core/api/table/kinds.ts';
import { createObject } from '../../core/state/model/create-object.ts';
import type { GlObject } from '../../core/state/model/objects.ts';
import { derivedNameOf } from './derived-names.ts';
import type { LiveContext } from './live-context.ts';
import { stampObject, trackedOf } from './stamps.ts';

let lastId = 0;
/** Ids are unique in the realm, so an object has the same one in every capture. */
export const newId = (): number => ++lastId;

const SHADER_NAME = /^[ \t]*#define[ \t]+SHADER_NAME[ \t]+(\S.*)/m;
const SHADER_TYPE = /^#define SHADER_TYPE (\w+)\n#define SHADER_NAME /m;

const byModel = new WeakMap<GlObject, Tracked>();

/** The recorder's side of one GL object. */
export class Tracked {
  readonly id: number;
  readonly handle: object;
  readonly model: GlObject;
  label: string | undefined = undefined;
  /** The last recording whose streams make this object. */
  epoch = 0;

  constructor(handle: object, model: GlObject) {
    this.id = model.id;
    this.handle = handle;
    this.model = model;
    stampObject(handle, this);
  }

  /** The label that it was given, a name that an engine left on it for other tools, or one that follows from its use. */
  name(): string | undefined {
    const own = (object: unknown, key: string): unknown => Object.getOwnPropertyDescriptor(Object(object), key)?.value;
    const { model, handle } = this;
    const shaders = model.kind === 'program' ? model.link?.shaders.map(({ source }) => source) : [];
    const sources = model.kind === 'shader' ? [model.source.value] : (shaders ?? []);
    const metadata = own(handle, '__SPECTOR_Metadata');
    return [
      this.label,
      ...['name', 'id', 'textureKey'].map((key) => own(metadata, key)),
      own(handle, 'displayName'),
      derivedNameOf(model),
      // three.js defines both. It shares programs, so its SHADER_NAME is only that of the first material.
      ...sources.map((source) => (SHADER_TYPE.exec(source ?? '') ?? SHADER_NAME.exec(source ?? ''))?.[1].trim()),
    ].find((name) => typeof name === 'string');
  }
}

/** Starts tracking an object that GL has just made. `args` are those of the call that made it. */
export function adopt(context: LiveContext, kind: ObjectKind, handle: object | null, args: unknown[]): void {
  if (!handle) return;
  const tracked = new Tracked(handle, createObject(context.state, kind, newId(), args));
  // Pages may ask for locations every frame. A snapshot lists none of them: it makes those that get used.
  if (kind === 'uniformLocation') return;
  byModel.set(tracked.model, tracked);
  context.objects.add(tracked.model);
}

/** Starts tracking an object that the context has, though no call of the page's made it. */
export function adoptUnmade(context: LiveContext, kind: ObjectKind, handle: object): Tracked {
  const tracked = track(handle, kind);
  tracked.model.owner = context.state;
  byModel.set(tracked.model, tracked);
  context.objects.add(tracked.model);
  return tracked;
}

/** For an argument that GL has taken as an object of this kind. One from another realm is new to the recorder. */
export function track(handle: object, kind: ObjectKind): Tracked {
  return trackedOf(handle) ?? new Tracked(handle, createObject(null, kind, newId()));
}

export const modelOf = (handle: object | null | undefined, kind: ObjectKind): GlObject | null =>
  handle ? track(handle, kind).model : null;

/** For an object in a context's list. */
export const trackedFor = (model: GlObject): Tracked => byModel.get(model) as Tracked;
