import { cp, rename, rm } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { build } from 'vite';
import { bundleScript, root } from './bundle.ts';

const OUT = 'dist/extension';

const SCRIPTS = {
  'background.js': 'extension/background/main.ts',
  'bridge.js': 'extension/bridge.ts',
  'site-recorder.js': 'injected/extension-entry/site.ts',
  'embedded-recorder.js': 'injected/extension-entry/embedded.ts',
  'worker-recorder.js': 'injected/command-entry.ts',
};
const PAGES = ['extension/devtools.html', 'extension/popup/popup.html', 'devtools-panel/shells/devtools/panel.html'];

async function buildPages(outDir: string): Promise<void> {
  await build({
    root,
    configFile: false,
    publicDir: false,
    logLevel: 'warn',
    worker: { format: 'es' },
    build: {
      chunkSizeWarningLimit: 2000,
      target: 'es2022',
      outDir,
      emptyOutDir: true,
      modulePreload: false,
      rolldownOptions: { input: PAGES.map((page) => join(root, page)) },
    },
  });
  // Vite keeps each page's folders; the manifest names them at the top.
  for (const page of PAGES) await rename(join(outDir, page), join(outDir, basename(page)));
  for (const page of PAGES) await rm(join(outDir, page.split('/')[0]), { recursive: true, force: true });
}

export async function buildExtension(): Promise<void> {
  const outDir = join(root, OUT);
  await buildPages(outDir);
  for (const [name, entry] of Object.entries(SCRIPTS)) await bundleScript(entry, `${OUT}/${name}`);
  await cp(join(root, 'extension/icons'), join(outDir, 'icons'), { recursive: true });
  await cp(join(root, 'manifest.json'), join(outDir, 'manifest.json'));
}
