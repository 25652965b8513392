import { contextOf } from '../tracking/stamps.ts';
import type { Adapter, CallWatch, EngineCall, PaintNames, Tools, Undrawn } from './adapter.ts';

type Method = (this: unknown, ...args: unknown[]) => unknown;

/** The name of the function that stands in for an engine's method, by which stacks leave it out. */
export const FOLLOWER_NAME = 'gltapeFollower';

export interface UndrawnList {
  following: Following;
  scene: object;
  objects: Undrawn[];
}

/** One adapter at work, for one recording. A fault in it ends its work with a note, and never reaches the page. */
export class Following {
  /** The one whose engine is running now. */
  static current: Following | undefined;
  /** The innermost of its calls that are followed. */
  static call: EngineCall<unknown, unknown> | undefined;

  readonly adapter: Adapter;
  /** Why it has stepped aside. */
  note: string | undefined;
  #names: (() => PaintNames | undefined) | undefined;
  #isOver = false;
  readonly #undo: (() => void)[] = [];
  readonly #followed = new WeakMap<object, Set<string>>();

  constructor(adapter: Adapter, onUndrawn: (list: UndrawnList) => void) {
    this.adapter = adapter;
    const tools: Tools = {
      follow: (owner, method, watch) => this.#follow(owner, method, watch as CallWatch),
      atEnd: (undo) => this.#undo.push(undo),
      undrawn: (scene, objects) => onUndrawn({ following: this, scene, objects }),
    };
    if (adapter.isKnownVersion) this.#names = this.#guarded(() => adapter.start(tools));
    else this.#stepAside('');
  }

  get context(): ReturnType<typeof contextOf> {
    try {
      return contextOf(this.adapter.gl());
    } catch {
      // The engine has been destroyed.
      return undefined;
    }
  }

  names(): PaintNames | undefined {
    return this.#names && this.#guarded(this.#names);
  }

  /** Runs more of the adapter's code. */
  run(work: () => void): void {
    this.#guarded(work);
  }

  end(): void {
    this.#isOver = true;
    for (const undo of this.#undo.splice(0).reverse()) {
      try {
        undo();
      } catch {
        // The page has frozen or destroyed the object. A follower that stays only passes its calls on.
      }
    }
  }

  #guarded<Result>(work: () => Result): Result | undefined {
    if (this.#isOver) return undefined;
    try {
      return work();
    } catch (error) {
      this.#stepAside(` (${error instanceof Error ? error.message : String(error)})`);
      return undefined;
    }
  }

  #stepAside(cause: string): void {
    const { engine, version } = this.adapter;
    this.note = `gltape does not know this version of ${engine}${version ? `, ${version}` : ''}${cause}, so its draws may lack their objects' names. The replay is not affected.`;
    this.end();
  }

  #follow(owner: object, name: string, watch: CallWatch): void {
    const followed = this.#followed.get(owner) ?? new Set();
    if (followed.has(name) || this.#isOver) return;
    const own = Object.getOwnPropertyDescriptor(owner, name);
    const first: unknown = Reflect.get(owner, name);
    if (typeof first !== 'function') throw new Error(`it has no method ${name}`);
    const following = this;
    const { gltapeFollower } = {
      gltapeFollower(this: unknown, ...args: unknown[]): unknown {
        // An inherited method is looked up each time, since the page may replace it meanwhile.
        const method = (own ? first : Reflect.get(Object.getPrototypeOf(owner), name)) as Method;
        if (following.#isOver) return method.apply(this, args);
        const { current, call: outerOfAll } = Following;
        const outer = watch.running;
        const call = { self: this, args, draws: 0 };
        Following.current = following;
        Following.call = watch.running = watch.last = call;
        try {
          if (watch.before) following.#guarded(() => watch.before?.(call));
          const result = method.apply(this, args);
          if (watch.after) following.#guarded(() => watch.after?.(call));
          return result;
        } finally {
          watch.running = outer;
          Following.current = current;
          Following.call = outerOfAll;
        }
      },
    };
    Object.defineProperty(owner, name, {
      value: gltapeFollower,
      writable: true,
      configurable: true,
      enumerable: own?.enumerable ?? false,
    });
    this.#followed.set(owner, followed.add(name));
    this.#undo.push(() => {
      if (Object.getOwnPropertyDescriptor(owner, name)?.value !== gltapeFollower) return;
      if (own) Object.defineProperty(owner, name, own);
      else Reflect.deleteProperty(owner, name);
    });
  }
}
