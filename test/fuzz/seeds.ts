import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const folder = fileURLToPath(new URL('../fixtures/formats', import.meta.url));

/** Our own captures, one of each format version. */
export const SEED_FILES = readdirSync(folder)
  .filter((name) => name.endsWith('.gltape'))
  .map((name) => join(folder, name));
