import { fileURLToPath } from 'node:url';

/** A file of the build. All of the command is bundled into `dist/cli.js`, so paths start beside that. */
export function builtFile(path: 'viewer' | 'cli/record-page.js' | 'cli/replay-page.js'): string {
  return fileURLToPath(new URL(path, import.meta.url));
}
