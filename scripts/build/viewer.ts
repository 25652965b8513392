import { join } from 'node:path';
import { build } from 'vite';
import { root } from './bundle.ts';

/** A static site that works under any path. */
export async function buildViewer(): Promise<void> {
  await build({
    root: join(root, 'devtools-panel/shells/viewer'),
    base: './',
    configFile: false,
    publicDir: false,
    logLevel: 'warn',
    worker: { format: 'es' },
    build: {
      target: 'es2022',
      outDir: join(root, 'dist/viewer'),
      emptyOutDir: true,
      modulePreload: false,
      chunkSizeWarningLimit: 2000,
    },
  });
}
