import { join } from 'node:path';
import { build } from 'vite';
import { root } from './bundle.ts';
import { pageConfig } from './page-config.ts';

/** A static site that works under any path. */
export async function buildViewer(): Promise<void> {
  await build(
    pageConfig({
      root: join(root, 'devtools-panel/shells/viewer'),
      base: './',
      build: { outDir: join(root, 'dist/viewer') },
    }),
  );
}
