import { readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import fc from 'fast-check';

const SUITES = ['conformance2', 'conformance'];
/** The suite's newest version for each API. A page that ends at an older one is no longer part of it. */
const NEWEST = { conformance: '1.0.4', conformance2: '2.0.1' };

function pagesOf(root: string, list: string): string[] {
  return readFileSync(join(root, list), 'utf8')
    .split('\n')
    .map((line) => line.trim())
    .filter((line) => line && !/^(\/\/|#|;)/.test(line))
    .filter((line) => (/--max-version\s+(\S+)/.exec(line)?.[1] ?? '9') >= NEWEST[list.split('/')[0]])
    .map((line) => posix.join(posix.dirname(list), line.split(/\s+/).at(-1)))
    .flatMap((path) => (path.endsWith('.txt') ? pagesOf(root, path) : [path]));
}

const isTexturePage = (path: string) => path.split('/')[1] === 'textures';

/** The pages that the suite's own lists name, with a seeded sample of each `textures/` folder. */
export function listPages(root: string, { textures, seed, filter, shard }): string[] {
  const [index, count] = shard.split('/').map(Number);
  return SUITES.flatMap((suite) => {
    const pages = [...new Set(pagesOf(root, `${suite}/00_test_list.txt`))].filter((path) =>
      new RegExp(filter).test(path),
    );
    const all = pages.filter(isTexturePage);
    const [sample] = fc.sample(fc.shuffledSubarray(all, { minLength: all.length }), { seed, numRuns: 1 });
    return [...pages.filter((path) => !isTexturePage(path)), ...sample.slice(0, textures)];
  }).filter((_, n) => n % count === index - 1);
}
