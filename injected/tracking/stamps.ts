import type { ObjectKind } from '../../core/api/table/kinds.ts';
import type { LiveContext } from './live-context.ts';
import type { Tracked } from './tracked.ts';

// A constructor that returns its argument lets a subclass put a private field on any object. Unlike a property,
// the page can't see the field; unlike a WeakMap entry, it is as quick to read as a property.
class Stamp {
  constructor(target: object) {
    // biome-ignore lint/correctness/noConstructorReturn: see above
    return target;
  }
}

class ObjectStamp extends Stamp {
  #tracked: Tracked;

  constructor(handle: object, tracked: Tracked) {
    super(handle);
    this.#tracked = tracked;
  }

  static read(handle: object): Tracked | undefined {
    return #tracked in handle ? handle.#tracked : undefined;
  }

  // Code that sees one class of object reads the field directly. Code that sees all of them has to look it up.
  static readonly readers: Partial<Record<ObjectKind, typeof ObjectStamp.read>> = {
    buffer: (handle) => (#tracked in handle ? handle.#tracked : undefined),
    vertexArray: (handle) => (#tracked in handle ? handle.#tracked : undefined),
    texture: (handle) => (#tracked in handle ? handle.#tracked : undefined),
    program: (handle) => (#tracked in handle ? handle.#tracked : undefined),
    uniformLocation: (handle) => (#tracked in handle ? handle.#tracked : undefined),
  };
}

class ContextStamp extends Stamp {
  #context: LiveContext | undefined;

  static write(owner: object, context: LiveContext): void {
    (#context in owner ? owner : new ContextStamp(owner)).#context = context;
  }

  static read(owner: unknown): LiveContext | undefined {
    return typeof owner === 'object' && owner !== null && #context in owner ? owner.#context : undefined;
  }

  static readReceiver(receiver: unknown): LiveContext | undefined {
    return typeof receiver === 'object' && receiver !== null && #context in receiver ? receiver.#context : undefined;
  }
}

export function stampObject(handle: object, tracked: Tracked): void {
  new ObjectStamp(handle, tracked);
}

/** What the recorder knows of a GL object. */
export const trackedOf = ObjectStamp.read;
export const stampContext = ContextStamp.write;
/** The context of a rendering context, an extension object, a canvas or a live state. */
export const contextOf = ContextStamp.read;
/** The same two for the quick hooks alone, which keeps them quick: see `readers`. */
export const trackedByKind = ObjectStamp.readers;
export const contextOfReceiver = ContextStamp.readReceiver;
