import type { SceneObject } from './adapter.ts';

const LONGEST_NAME = 200;
/** A deeper path keeps its end. It also bounds a chain of parents that loops. */
const LONGEST_PATH = 32;

/** A name as the page gave it, or nothing for what is no name. */
export function nameFrom(value: unknown): string | undefined {
  if (typeof value === 'number') return String(value);
  if (typeof value !== 'string' || value === '') return undefined;
  return value.length > LONGEST_NAME ? `${value.slice(0, LONGEST_NAME)}…` : value;
}

/** An engine may name a texture by its address. An address can hold a secret or the whole picture, so only its file counts. */
export function fileNameFrom(value: unknown): string | undefined {
  if (typeof value !== 'string' || /^(data|blob):/.test(value)) return undefined;
  return nameFrom(
    /^(\w+:)?\/|\.\w{2,5}([?#]|$)/.test(value)
      ? value
          .replace(/[?#].*/s, '')
          .split('/')
          .pop()
      : value,
  );
}

/** How to read one engine's scene graph. */
export interface TreeShape<Node> {
  name(node: Node): unknown;
  type(node: Node): string;
  parent(node: Node): Node | null | undefined;
  /** The list that a node is in. */
  siblings(node: Node, parent: Node | undefined): readonly Node[] | undefined;
}

interface Known extends SceneObject {
  given: unknown;
  parent: Known | undefined;
  /** Among its siblings, for an unnamed node; -1 otherwise. */
  place: number;
}

let lastId = 0;
const known = new WeakMap<object, Known>();

/** Gives each node its name and path. An unnamed one is called by its type and place, as in "Mesh 2 in Table". */
export function sceneTree<Node extends object>(shape: TreeShape<Node>): (node: Node) => SceneObject {
  let lastPlace = 0;
  const placeOf = (node: Node, parent: Node | undefined, guess = lastPlace + 1): number => {
    const siblings = shape.siblings(node, parent) ?? [];
    // A search from the start for each of many siblings would take quadratic time.
    lastPlace = siblings[guess] === node ? guess : siblings.indexOf(node);
    return lastPlace;
  };

  const look = (node: Node, depth: number): Known => {
    const parentNode = shape.parent(node) ?? undefined;
    const parent = parentNode && depth < LONGEST_PATH ? look(parentNode, depth + 1) : undefined;
    const given = shape.name(node);
    const old = known.get(node);
    const own = nameFrom(given);
    const place = own === undefined ? placeOf(node, parentNode, old?.place) : -1;
    if (old && old.given === given && old.parent === parent && old.place === place) return old;
    const step = own ?? `${shape.type(node)}${place < 0 ? '' : ` ${place}`}`;
    const name =
      own ?? (parent && (parent.parent || nameFrom(parent.given)) ? `${step} in ${parent.path.at(-1)}` : step);
    const made = { id: old?.id ?? ++lastId, name, path: [...(parent?.path ?? []), step], given, parent, place };
    known.set(node, made);
    return made;
  };
  return (node) => look(node, 1);
}

/** For what stands in no scene graph, such as a map's layer. */
export function looseObject(thing: object, name: string, path: string[] = [name]): SceneObject {
  const old = known.get(thing);
  const given = path.length === 1 ? name : path.join('\n');
  if (old?.given === given) return old;
  const made = { id: old?.id ?? ++lastId, name, path, given, parent: undefined, place: -1 };
  known.set(thing, made);
  return made;
}
