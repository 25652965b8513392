import { WeakList } from '../tracking/weak-list.ts';
import type { Adapter } from './adapter.ts';

const all = new WeakList<object>();
const adapters = new WeakMap<object, Adapter>();

export const renderers = {
  /** Looks for engines that announce nothing, but can be reached through a global. */
  search: (): void => {},
  onAdded: undefined as ((adapter: Adapter) => void) | undefined,

  /** Remembers a renderer without keeping it alive. Nothing of it is touched until a recording runs. */
  add(renderer: object, make: () => Adapter): void {
    if (adapters.has(renderer)) return;
    const adapter = make();
    adapters.set(renderer, adapter);
    all.add(renderer);
    renderers.onAdded?.(adapter);
  },

  adapters: (): Adapter[] => all.items().map((renderer) => adapters.get(renderer) as Adapter),
};
