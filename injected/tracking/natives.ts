export type Native = (this: unknown, ...args: unknown[]) => unknown;

/** The browser's own functions, by prototype, from before any hook or page replaced them. */
const originals = new WeakMap<object, PropertyDescriptorMap>();

export function originalsOf(prototype: object): PropertyDescriptorMap {
  let saved = originals.get(prototype);
  if (!saved) {
    saved = Object.getOwnPropertyDescriptors(prototype);
    originals.set(prototype, saved);
  }
  return saved;
}

export const prototypeOf = (name: string, scope: object): object | undefined =>
  (scope as unknown as Record<string, { prototype: object } | undefined>)[name]?.prototype;

/** Adds the unhooked functions and getters of a context or an extension to `into`, bound to it. */
export function bindOriginals(into: object, owner: object): void {
  for (const [name, { value, get }] of Object.entries(originalsOf(Object.getPrototypeOf(owner)))) {
    if (name in into) continue;
    if (typeof value === 'function') Object.defineProperty(into, name, { value: value.bind(owner) });
    else if (get) Object.defineProperty(into, name, { get: get.bind(owner) });
  }
}

/** Replaces a method, and keeps the name and length that a page may look at. */
export function replaceMethod(
  owner: object,
  name: string,
  wrap: (native: Native) => Native,
  native: unknown = originalsOf(owner)[name]?.value,
): void {
  if (typeof native !== 'function') return;
  const hook = wrap(native as Native);
  Object.defineProperties(hook, { name: { value: native.name }, length: { value: native.length } });
  Object.defineProperty(owner, name, { value: hook });
}

export function replaceSetter(prototype: object, name: string, wrap: (native: Native) => Native): void {
  const native = originalsOf(prototype)[name]?.set;
  if (native) Object.defineProperty(prototype, name, { set: wrap(native) });
}
