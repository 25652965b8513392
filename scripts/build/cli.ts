import { chmod } from 'node:fs/promises';
import { join } from 'node:path';
import { build } from 'vite';
import { bundleScript, root } from './bundle.ts';
import { noticesPlugin } from './notices-plugin.ts';

export async function buildCli(): Promise<void> {
  await build({
    root,
    plugins: [noticesPlugin()],
    configFile: false,
    publicDir: false,
    logLevel: 'warn',
    build: {
      ssr: true,
      target: 'node20',
      emptyOutDir: false,
      rolldownOptions: {
        input: { cli: 'node/cli/main.ts', library: 'node/library/index.ts', playwright: 'node/playwright/index.ts' },
        // Beside the entries, where `builtFile` starts its paths.
        output: { entryFileNames: '[name].js', chunkFileNames: 'part-[name].js' },
      },
    },
  });
  await chmod(join(root, 'dist/cli.js'), 0o755);
  await bundleScript('injected/command-entry.ts', 'dist/cli/record-page.js');
  await bundleScript('node/replay-host/page.ts', 'dist/cli/replay-page.js');
}
