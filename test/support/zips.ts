import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { unzipSync } from 'fflate';
import { projectRoot } from './server.ts';

/** Zips the present build into a folder, as `npm run package` does. Gives each zip's path and files. */
export function makeZips(folder: string) {
  const words = ['--import', 'tsx', 'scripts/package.ts', folder];
  const lines = execFileSync(process.execPath, words, { cwd: projectRoot, encoding: 'utf8' }).trim().split('\n');
  return Object.fromEntries(
    lines.map((line) => {
      const path = resolve(projectRoot, line);
      return [/gltape-(\w+)-[\d.]+\.zip$/.exec(line)[1], { path, files: unzipSync(readFileSync(path)) }];
    }),
  );
}
