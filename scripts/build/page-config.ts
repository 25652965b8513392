import type { InlineConfig } from 'vite';
import { noMarkupPlugin } from './no-markup-plugin.ts';
import { noticesPlugin } from './notices-plugin.ts';

/** How the extension's pages and the viewer are both built. */
export function pageConfig({ build, ...own }: InlineConfig): InlineConfig {
  return {
    configFile: false,
    publicDir: false,
    logLevel: 'warn',
    plugins: [noticesPlugin(), noMarkupPlugin()],
    worker: { format: 'es', plugins: () => [noticesPlugin()] },
    build: { target: 'es2022', emptyOutDir: true, modulePreload: false, chunkSizeWarningLimit: 2000, ...build },
    ...own,
  };
}
