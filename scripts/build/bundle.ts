import { basename, dirname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'vite';
import { hooksPlugin } from './hooks-plugin.ts';
import { noticesPlugin } from './notices-plugin.ts';

export const root: string = fileURLToPath(new URL('../..', import.meta.url));

/** Bundles one entry with no imports, as a classic script or a module. Both paths start at the project's root. */
export async function bundleScript(entry: string, outFile: string, format: 'iife' | 'es' = 'iife'): Promise<void> {
  await build({
    root,
    configFile: false,
    publicDir: false,
    logLevel: 'warn',
    plugins: [hooksPlugin(), noticesPlugin()],
    build: {
      // The recorder's speed depends on native private fields.
      target: 'es2022',
      outDir: resolve(root, dirname(outFile)),
      emptyOutDir: false,
      modulePreload: false,
      rolldownOptions: {
        input: resolve(root, entry),
        optimization: { inlineConst: { mode: 'all', pass: 2 } },
        preserveEntrySignatures: format === 'es' && 'strict',
        output: { format, strict: format === 'iife' || 'auto', entryFileNames: basename(outFile) },
      },
    },
  });
}
