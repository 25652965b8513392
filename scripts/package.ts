// Zips the build for the browsers' stores, and the viewer for a web server.
import { mkdir, readdir, readFile, writeFile } from 'node:fs/promises';
import { join, relative, resolve, sep } from 'node:path';
import { zipSync } from 'fflate';
import project from '../package.json' with { type: 'json' };
import { root } from './build/bundle.ts';

const FOLDERS = { chrome: 'dist/extension', firefox: 'dist/extension-firefox', viewer: 'dist/viewer' };
/** With one date and one order, the same sources give the same bytes, which a store's reviewer can check. */
const DATE = new Date(2000, 0, 1);

async function zipOf(folder: string): Promise<Uint8Array> {
  const entries = await readdir(folder, { recursive: true, withFileTypes: true });
  const paths = entries.filter((entry) => entry.isFile()).map(({ parentPath, name }) => join(parentPath, name));
  const files: Record<string, Uint8Array> = {};
  for (const path of paths.sort()) files[relative(folder, path).replaceAll(sep, '/')] = await readFile(path);
  return zipSync(files, { mtime: DATE });
}

const outDir = resolve(process.argv[2] ?? join(root, 'out'));
await mkdir(outDir, { recursive: true });
for (const [name, folder] of Object.entries(FOLDERS)) {
  const file = join(outDir, `${project.name}-${name}-${project.version}.zip`);
  await writeFile(file, await zipOf(join(root, folder)));
  console.log(relative('.', file));
}
