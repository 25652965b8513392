import { fileURLToPath } from 'node:url';
import type { Plugin } from 'vite';
import { hooksSource } from './hooks-source.ts';

const MODULE = 'virtual:hooks';
const RUNTIME = fileURLToPath(new URL('../../injected/hooks/quick.ts', import.meta.url));

/** Provides the hooks that `hooksSource` writes from the API table. */
export function hooksPlugin(): Plugin {
  return {
    name: 'gltape-hooks',
    resolveId: (id) => (id === MODULE ? `\0${MODULE}` : undefined),
    load: (id) => (id === `\0${MODULE}` ? hooksSource(RUNTIME) : undefined),
  };
}
