import { basename, dirname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'vite';
import { hooksPlugin } from './hooks-plugin.ts';

export const root: string = fileURLToPath(new URL('../..', import.meta.url));

/** Bundles one entry as a classic script with no imports. Both paths start at the project's root. */
export async function bundleScript(entry: string, outFile: string): Promise<void> {
  await build({
    root,
    configFile: false,
    publicDir: false,
    logLevel: 'warn',
    plugins: [hooksPlugin()],
    build: {
      // The recorder's speed depends on native private fields.
      target: 'es2022',
      outDir: resolve(root, dirname(outFile)),
      emptyOutDir: false,
      modulePreload: false,
      rolldownOptions: {
        input: resolve(root, entry),
        output: { format: 'iife', strict: true, entryFileNames: basename(outFile) },
      },
    },
  });
}
