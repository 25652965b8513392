import { cp, rename, rm, writeFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { build } from 'vite';
import { bundleScript, root } from './bundle.ts';
import { firefoxManifest } from './firefox-manifest.ts';
import { pageConfig } from './page-config.ts';

const OUT = 'dist/extension';
const FIREFOX_OUT = 'dist/extension-firefox';

const SCRIPTS = {
  'background.js': 'extension/background/main.ts',
  'bridge.js': 'extension/bridge.ts',
  'site-recorder.js': 'injected/extension-entry/site.ts',
  'embedded-recorder.js': 'injected/extension-entry/embedded.ts',
  'worker-recorder.js': 'injected/command-entry.ts',
};
const PAGES = ['extension/devtools.html', 'extension/popup/popup.html', 'devtools-panel/shells/devtools/panel.html'];

async function buildPages(outDir: string): Promise<void> {
  await build(
    pageConfig({ root, build: { outDir, rolldownOptions: { input: PAGES.map((page) => join(root, page)) } } }),
  );
  // Vite keeps each page's folders; the manifest names them at the top.
  for (const page of PAGES) await rename(join(outDir, page), join(outDir, basename(page)));
  for (const page of PAGES) await rm(join(outDir, page.split('/')[0]), { recursive: true, force: true });
}

async function copyForFirefox(from: string, outDir: string): Promise<void> {
  await rm(outDir, { recursive: true, force: true });
  // Only a debugger can put the recorder into a worker.
  await cp(from, outDir, { recursive: true, filter: (path) => basename(path) !== 'worker-recorder.js' });
  await writeFile(join(outDir, 'manifest.json'), `${JSON.stringify(firefoxManifest(), null, 2)}\n`);
}

export async function buildExtension(): Promise<void> {
  const outDir = join(root, OUT);
  await buildPages(outDir);
  for (const [name, entry] of Object.entries(SCRIPTS)) await bundleScript(entry, `${OUT}/${name}`);
  await cp(join(root, 'extension/icons'), join(outDir, 'icons'), { recursive: true });
  await cp(join(root, 'manifest.json'), join(outDir, 'manifest.json'));
  await copyForFirefox(outDir, join(root, FIREFOX_OUT));
}
