// Hears engines announce themselves. Their own DevTools extensions use the same globals, and keep working.

import { renderers } from '../naming/renderers.ts';
import { attachEngine } from './attach.ts';
import { mapFinder } from './maplibre.ts';

const scope = globalThis as Record<string, unknown>;

/** The globals are the page's, and may hold anything. */
function quietly(work: () => void): void {
  try {
    work();
  } catch {
    // It is not the engine that it seemed to be.
  }
}

/** Defines a global that the page can assign to or define anew. */
function defineGlobal(name: string, get: () => unknown, set: (value: unknown) => void): void {
  Reflect.defineProperty(scope, name, { get, set, configurable: true, enumerable: false });
}

const THREE_GLOBAL = '__THREE_DEVTOOLS__';
let threeRevision: string | undefined;

function onThreeEvent({ type, detail }: CustomEvent): void {
  quietly(() => {
    if (type === 'register') threeRevision = String(detail.revision);
    else if (detail.isWebGLRenderer || detail.isWebGPURenderer || 'renderBufferDirect' in detail) {
      const own = /r(\d\S*)/.exec(detail.domElement?.getAttribute?.('data-engine') ?? '')?.[1];
      attachEngine(detail, own ?? threeRevision);
    }
  });
}

function listenTo(hub: unknown): void {
  for (const type of ['register', 'observe'])
    quietly(() => (hub as EventTarget).addEventListener(type, onThreeEvent as EventListener));
}

function hearThree(): void {
  if (!(THREE_GLOBAL in scope)) {
    let hub: unknown = new EventTarget();
    defineGlobal(
      THREE_GLOBAL,
      () => hub,
      (value) => {
        hub = value;
        listenTo(hub);
      },
    );
  }
  quietly(() => listenTo(scope[THREE_GLOBAL]));
}

const pixiHooks = new WeakSet<object>();

/** Each value that the page assigns gets a hook of its own, so that one which calls the value before it ends. */
function hearPixi(name: string): void {
  const hookFor = (theirs: unknown): unknown => {
    if (pixiHooks.has(theirs as object)) return theirs;
    const hook = (thing: unknown, version?: string): unknown => {
      quietly(() => attachEngine(thing, version));
      return typeof theirs === 'function' ? theirs(thing, version) : undefined;
    };
    pixiHooks.add(hook);
    return hook;
  };
  let hook = hookFor(scope[name]);
  defineGlobal(
    name,
    () => hook,
    (value) => {
      hook = hookFor(value);
    },
  );
}

/** Runs again for each new context, since an extension may have defined the globals anew. */
export function hearAnnouncements(): void {
  hearThree();
  for (const name of ['__PIXI_APP_INIT__', '__PIXI_RENDERER_INIT__']) quietly(() => hearPixi(name));
}

interface ClassicBuilds {
  BABYLON?: { EngineStore?: { Instances: unknown[] } };
  pc?: { version?: string; AppBase?: { _applications: Record<string, unknown> } };
  maplibregl?: { Map?: { prototype: object } };
}

function searchGlobals(): void {
  const builds = scope as ClassicBuilds;
  quietly(() => {
    for (const engine of builds.BABYLON?.EngineStore?.Instances ?? []) attachEngine(engine);
  });
  quietly(() => {
    for (const app of Object.values(builds.pc?.AppBase?._applications ?? {})) attachEngine(app, builds.pc?.version);
  });
  quietly(() => {
    const prototype = builds.maplibregl?.Map?.prototype;
    if (prototype) renderers.add(prototype, () => mapFinder(prototype, attachEngine));
  });
}

/**
 * three.js's extension does nothing if its global is taken, so it has to go first. This runs after every extension's
 * start, and before the page's first script.
 */
function atFirstScript(document: Document, work: () => void): void {
  const begin = (): void => {
    observer.disconnect();
    work();
  };
  const observer = new MutationObserver(() => document.scripts.length > 0 && begin());
  observer.observe(document, { childList: true, subtree: true });
  document.addEventListener('DOMContentLoaded', begin, { once: true });
}

export function findEngines(): void {
  renderers.search = searchGlobals;
  const document = globalThis.document as Document | undefined;
  if (document?.readyState === 'loading' && document.scripts.length === 0) atFirstScript(document, hearAnnouncements);
  else hearAnnouncements();
}
