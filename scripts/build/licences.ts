import { cp, readdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { root } from './bundle.ts';
import { NOTICES_START } from './notices-plugin.ts';

/** Each of these is handed out on its own. The first holds the others, and is the npm package's. */
const PACKAGES = ['dist', 'dist/extension', 'dist/extension-firefox', 'dist/viewer'];

/** Gathers the notices that the scripts of a folder end with. */
async function noticesIn(folder: string): Promise<string> {
  const titlesByText = new Map<string, Set<string>>();
  for (const name of (await readdir(folder, { recursive: true })).filter((each) => each.endsWith('.js')).sort()) {
    const [, notices = ''] = (await readFile(join(folder, name), 'utf8')).split(NOTICES_START);
    for (const [, titles, text] of notices.matchAll(/((?:^== .*\n)+)\n([\s\S]*?)(?=\n\n== |\n\*\/)/gm))
      titlesByText.set(text, new Set([...(titlesByText.get(text) ?? []), ...titles.trim().split('\n')]));
  }
  const notices = [...titlesByText].map(([text, titles]) => `${[...titles].sort().join('\n')}\n\n${text}\n`);
  return ['The scripts of this package include these libraries.\n', ...notices.sort()].join('\n');
}

export async function buildLicences(): Promise<void> {
  for (const folder of PACKAGES.map((each) => join(root, each))) {
    await cp(join(root, 'LICENSE'), join(folder, 'LICENSE'));
    await writeFile(join(folder, 'THIRD-PARTY-NOTICES.txt'), await noticesIn(folder));
  }
}
