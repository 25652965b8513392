import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { mkdir, symlink } from 'node:fs/promises';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { expect } from '@playwright/test';
import { test } from '../support/recorder-page.ts';
import { projectRoot } from '../support/server.ts';

const PAGES = ['README.md', ...readdirSync(join(projectRoot, 'docs')).map((name) => `docs/${name}`)];

/** The gltape commands in a page's code blocks. One with a prompt is followed by what it prints. */
function commandsOf(page) {
  const blocks = readFileSync(join(projectRoot, page), 'utf8').split(/^```.*\n/m);
  return blocks
    .filter((_, n) => n % 2 === 1)
    .flatMap((block) => [
      ...block.matchAll(/^(\$ )?(?:npx --no-install )?gltape (.*)\n((?:(?!\$ |npx |gltape ).*\n)*)/gm),
    ])
    .map(([, prompt, words, after]) => ({ words, printed: prompt && after }));
}

for (const page of PAGES.filter((name) => name.endsWith('.md') && commandsOf(name).length > 0)) {
  test(`the commands of ${page} run as written`, { tag: '@long' }, async ({ origin }, info) => {
    test.slow();
    const cwd = info.outputPath('checkout');
    await mkdir(cwd);
    for (const name of ['examples', 'node_modules', 'dist']) await symlink(join(projectRoot, name), join(cwd, name));
    const start = (words) => {
      const line = words.replace('localhost:5173', `${origin}/examples/demo/`);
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
      if (printed) expect(stdout.trim()).toBe(printed.trim());
    }
  });
}
