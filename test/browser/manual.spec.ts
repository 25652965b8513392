import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { mkdir, symlink, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { expect } from '@playwright/test';
import { startLoginSite } from '../support/login-site.ts';
import { test } from '../support/recorder-page.ts';
import { projectRoot } from '../support/server.ts';

const PAGES = ['README.md', ...readdirSync(join(projectRoot, 'docs')).map((name) => `docs/${name}`)];

const blocksOf = (page) =>
  readFileSync(join(projectRoot, page), 'utf8')
    .split(/^```.*\n/m)
    .filter((_, n) => n % 2 === 1);

/** The gltape commands in a page's code blocks. One with a prompt is followed by what it prints. */
function commandsOf(page) {
  return blocksOf(page)
    .flatMap((block) => [
      ...block.matchAll(/^(\$ )?(?:npx --no-install )?gltape (.*)\n((?:(?!\$ |npx |gltape ).*\n)*)/gm),
    ])
    .map(([, prompt, words, after]) => ({ words, printed: prompt && after }));
}

let login = { origin: '', close: async () => {} };
test.beforeAll(async () => {
  login = await startLoginSite();
});
test.afterAll(() => login.close());

for (const page of PAGES.filter((name) => name.endsWith('.md') && commandsOf(name).length > 0)) {
  test(
    `the commands of ${page} run as written`,
    { tag: page === 'README.md' ? [] : '@long' },
    async ({ origin }, info) => {
      test.slow();
      const cwd = info.outputPath('checkout');
      await mkdir(cwd);
      for (const name of ['examples', 'node_modules', 'dist']) await symlink(join(projectRoot, name), join(cwd, name));
      for (const block of blocksOf(page)) {
        const name = /^\/\/ (\S+\.mjs)\n/.exec(block)?.[1];
        if (name) await writeFile(join(cwd, name), block);
      }
      const start = (words) => {
        const line = words
          .replace('localhost:5173', `${origin}/examples/demo/`)
          .replace('localhost:8080', login.origin);
        return spawn('sh', ['-c', `exec node dist/cli.js ${line}`], { cwd, timeout: 100_000 });
      };
      for (const { words, printed } of commandsOf(page)) {
        const child = start(words);
        if (words.startsWith('open ')) {
          expect((await fetch(String((await once(child.stdout, 'data'))[0]))).ok).toBe(true);
          child.kill();
          continue;
        }
        const [stdout, stderr, [code]] = await Promise.all([
          text(child.stdout),
          text(child.stderr),
          once(child, 'close'),
        ]);
        const findsSomething = /^diff |--fail-on/.test(words);
        expect(code, `gltape ${words}\n${stderr}`).toBe(findsSomething ? 1 : 0);
        // Output that the manual cuts short with "…" may have its lines folded too.
        const [shown, rest] = (printed || '').split('…');
        const unfolded = (lines) => lines.trim().replace(/\s+/g, ' ');
        if (rest !== undefined) expect(unfolded(stdout).slice(0, unfolded(shown).length)).toBe(unfolded(shown));
        else if (printed) expect(stdout.trim()).toBe(printed.trim());
      }
    },
  );
}
