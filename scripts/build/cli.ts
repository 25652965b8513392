import { chmod } from 'node:fs/promises';
import { join } from 'node:path';
import { build } from 'vite';
import { bundleScript, root } from './bundle.ts';

export async function buildCli(): Promise<void> {
  await build({
    root,
    configFile: false,
    publicDir: false,
    logLevel: 'warn',
    build: {
      ssr: 'cli/main.ts',
      target: 'node20',
      emptyOutDir: false,
      rolldownOptions: { output: { entryFileNames: 'cli.js' } },
    },
  });
  await chmod(join(root, 'dist/cli.js'), 0o755);
  await bundleScript('injected/command-entry.ts', 'dist/cli/record-page.js');
  await bundleScript('cli/replay/page.ts', 'dist/cli/replay-page.js');
}
