import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { cp, mkdir, mkdtemp, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { homedir, tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { expect, test } from '@playwright/test';
import { LOG_IN, startLoginSite } from '../support/login-site.ts';
import { ANIMATE, trianglePage } from '../support/pages.ts';
import { projectRoot } from '../support/server.ts';

/** As in a user's terminal: nothing that `npm run` has added leads back to the checkout. */
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(npm_(?!config_)|npm_config_local_prefix|INIT_CWD)/.test(name)),
  ),
  PATH: process.env.PATH.split(':')
    .filter((folder) => !folder.endsWith('node_modules/.bin'))
    .join(':'),
  npm_config_audit: 'false',
  npm_config_prefer_offline: 'true',
};
const run = (cwd, command, ...words) => promisify(execFile)(command, words, { cwd, env });

let folder: string;
let source: string;

// A repository of the files as they are now, with no packages and no build.
test.beforeAll(async () => {
  folder = await mkdtemp(join(tmpdir(), 'gltape-packages-'));
  source = join(folder, 'source');
  const { stdout } = await run(projectRoot, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard');
  for (const file of stdout.split('\0').filter((file) => file && existsSync(join(projectRoot, file)))) {
    await cp(join(projectRoot, file), join(source, file));
  }
  await run(source, 'git', 'init');
  await run(source, 'git', 'add', '.');
  await run(source, 'git', '-c', 'user.name=Test', '-c', 'user.email=test@example.com', 'commit', '-qm', 'Sources');
});
test.afterAll(() => rm(folder, { recursive: true }));

async function expectNoTraceOfThisMachine(installed) {
  const registry = new URL((await run(installed, 'npm', 'config', 'get', 'registry')).stdout).host;
  const traces = [projectRoot, folder, `${homedir()}/`, '_cacache', registry];
  const entries = await readdir(installed, { recursive: true, withFileTypes: true });
  for (const { parentPath, name } of entries.filter((entry) => entry.isFile())) {
    const text = await readFile(join(parentPath, name), 'utf8');
    expect(traces.filter((trace) => text.includes(trace)).length, name).toBe(0);
  }
}

async function expectToOpen(app, page) {
  const child = spawn('npx', ['--no', 'gltape', 'open', 'frame.gltape'], { cwd: app, env, detached: true });
  try {
    const [url] = await once(createInterface(child.stdout), 'line');
    await page.goto(url);
    await expect(page.getByRole('status', { name: 'Replay verdict' })).toContainText('Replay is exact');
  } finally {
    process.kill(-child.pid);
  }
}

async function expectToWork(name, address, page) {
  const app = join(folder, name);
  await mkdir(app);
  await run(app, 'npm', 'install', address);
  const installed = join(app, 'node_modules/gltape');
  expect((await readdir(installed)).sort()).toEqual(['LICENSE', 'README.md', 'dist', 'docs', 'package.json']);
  await expectNoTraceOfThisMachine(installed);

  const gltape = async (...words) => JSON.parse((await run(app, 'npx', '--no', 'gltape', ...words, '--json')).stdout);
  await writeFile(join(app, 'page.html'), trianglePage(ANIMATE));
  await gltape('record', 'page.html', '-o', 'frame.gltape', '--software');
  expect(await gltape('replay', 'frame.gltape', '--verify', '--software')).toMatchObject({ verdict: 'exact' });
  await expectToOpen(app, page);

  const site = await startLoginSite();
  await writeFile(join(app, 'state.json'), JSON.stringify(site.state));
  await gltape(
    'record',
    `${site.origin}/?black`,
    '-o',
    'private.gltape',
    '--storage-state',
    'state.json',
    '--software',
  );
  expect((await gltape('diagnose', 'private.gltape', '--software')).suspects[0]).toMatchObject({
    kind: 'hidden-draw',
    likely: true,
  });
  await writeFile(join(app, 'log-in.mjs'), LOG_IN);
  expect(
    await gltape('record', site.origin, '-o', 'private.gltape', '--before', 'log-in.mjs', '--software'),
  ).toMatchObject({ draws: 1 });
  await site.close();
  return app;
}

test('the tarball works in an empty folder, and installing the packages of a checkout builds nothing', async ({
  page,
}) => {
  await run(source, 'npm', 'ci');
  expect(existsSync(join(source, 'dist'))).toBe(false);
  const [{ filename }] = JSON.parse((await run(source, 'npm', 'pack', '--json', '--pack-destination', folder)).stdout);
  await rm(join(source, 'dist'), { recursive: true });
  await expectToWork('from tarball', join(folder, filename), page);
});

test('an install from a git URL works in an empty folder', async ({ page }) => {
  await expectToWork('from git', `git+${pathToFileURL(source)}`, page);
});
