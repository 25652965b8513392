// Runs Playwright Test on a user's project, and reads its report.
import { readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { chromium, expect, test } from '@playwright/test';
import { openCapture } from '../../core/format/container/open.ts';
import { findBrowser } from '../../node/browser/find.ts';
import { headlessEnvironment } from '../../node/browser/flags.ts';
import { makeConsumer, runNode, writeFiles } from '../support/consumer.ts';
import { launchOptionsFor, WITHOUT_MESA } from '../support/drivers.ts';
import { ANIMATE, drawByDriver, trianglePage } from '../support/pages.ts';
import { everyPlace, WIDTHS } from '../support/places.ts';
import { projectRoot, startServer } from '../support/server.ts';

const example = (name: string) => readFile(join(projectRoot, 'examples/capture-suite', name), 'utf8');

/** In CommonJS and TypeScript, as `npm init playwright` makes a project. */
const SPEC = `import { mkdir, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { expect, test } from 'gltape/playwright';
  test.use({ baseURL: process.env.ORIGIN });
  test('passes', async ({ page, gltape }) => {
    await page.goto('/animated.html');
    const frames = await gltape.capture({ frames: 2 });
    expect(frames.info()).toMatchObject({ frames: 2, draws: 2 });
    await expect(frames).toHaveNoGlErrors();
    await expect(frames).toReplayExactly();
    expect(frames).toStayWithinBudget({ draws: 1, uploadedBytes: 0 });
    expect(await gltape.capture({ url: '/animated.html' })).not.toStayWithinBudget({ uploadedBytes: 23 });
    await page.goto('/still.html');
    expect((await gltape.capture({ during: () => page.evaluate('draw(); draw()') })).info().draws).toBe(2);
    await expect(gltape.capture({ timeout: 200 })).rejects.toThrow('drew nothing within 0.2 s');
  });
  test('errs', async ({ page, gltape }) => {
    await page.goto('/still.html');
    const capture = await gltape.capture({ during: () => page.evaluate('draw(); gl.lineWidth(-1); draw()') });
    expect.soft(capture).toStayWithinBudget({ draws: 1 });
    await expect(capture).toHaveNoGlErrors();
  });
  test('fails otherwise', async ({ page }) => {
    await page.goto('/animated.html');
    expect(await page.title()).toBe('a title');
  });
  test('is stored', async ({ gltape }) => {
    await expect(await gltape.capture({ url: '/still.html' })).toMatchCapture('still_frame');
  });
  test('is from another driver', async ({ gltape }, info) => {
    const [close, lacking] = await Promise.all([gltape.open('close.gltape'), gltape.open('lacking.gltape')]);
    await expect(close).toReplayExactly({ tolerant: true });
    await expect(expect(close).toReplayExactly()).rejects.toThrow('give { tolerant: true }');
    await mkdir(dirname(info.snapshotPath('close.gltape')), { recursive: true });
    await writeFile(info.snapshotPath('close.gltape'), close.file);
    const here = await gltape.capture({ url: '/close.html' });
    await expect(here).toMatchCapture('close');
    await expect(here).not.toMatchCapture('close', { tolerant: false });
    await expect(lacking).toHaveNoGlErrors();
    expect(info.annotations).toMatchObject([{ description: expect.stringContaining('MAX_TEXTURE_SIZE') }]);
    await expect(expect(lacking).toReplayExactly()).rejects.toThrow('MAX_TEXTURE_SIZE');
    await expect(expect(lacking).toMatchCapture('close', { tolerant: false })).rejects.toThrow('MAX_TEXTURE_SIZE');
  });
  test('differs from a stored one', async ({ gltape }, info) => {
  const first = await gltape.capture({ url: '/once.html?1', stacks: true });
  await mkdir(dirname(info.snapshotPath('once.gltape')), { recursive: true });
  await writeFile(info.snapshotPath('once.gltape'), first.file);
  await expect(await gltape.open(first.file)).toMatchCapture('once');
  await expect(await gltape.capture({ url: '/once.html?2' })).toMatchCapture('once');
});
test('has every place', async ({ gltape }) => {
    const { contexts, notes } = (await gltape.capture({ url: '/places/', frames: 3 })).info();
    expect({ widths: contexts.map(({ width }) => width).sort(), notes }).toEqual({ widths: [${Object.values(WIDTHS)}], notes: [] });
  });
  test('has a frame that may not wait', async ({ page, gltape }) => {
    await page.clock.setFixedTime(0);
    // Such a frame races the recorder, so each capture has either its context or the reason.
    const told = async (url: string) => {
      const { contexts, notes } = (await gltape.capture({ url, timeout: 3000 })).info();
      return [...contexts.map(() => 'context'), ...notes.map(({ message }) => message)];
    };
    const either = expect.stringMatching(/^context$|srcdoc frame does not wait.*give it a src/);
    expect(await told('/beside-srcdoc.html')).toEqual(['context', either]);
    expect(await told('/srcdoc.html').catch(({ message }) => [message])).toEqual([either]);
  });`;

const ownDriverPage = (isLarge: boolean) =>
  `<body><script src="/test/fixtures/gl-kit.js"></script><script>(${drawByDriver})(${isLarge})</script>`;

const SRCDOC = `<iframe sandbox="allow-scripts" srcdoc="${trianglePage(ANIMATE)}"></iframe>`;

const pages: Parameters<typeof startServer>[0] = {
  '/animated.html': trianglePage(ANIMATE),
  '/still.html': trianglePage('draw();'),
  '/srcdoc.html': SRCDOC,
  '/beside-srcdoc.html': trianglePage(ANIMATE) + SRCDOC,
  '/close.html': ownDriverPage(false),
  '/lacking.html': ownDriverPage(true),
  '/once.html': trianglePage('framesDrawn = Number(location.search.slice(1)); draw();'),
};
let server: Awaited<ReturnType<typeof startServer>>;
let folder: string;

test.describe.configure({ timeout: 300_000 });
test.beforeAll(async () => {
  server = await startServer(pages);
  Object.assign(pages, everyPlace(server.origin));
  const files = {
    'playwright.config.mjs': await example('playwright.config.js'),
    'user.spec.ts': SPEC,
    'suite/package.json': '{ "type": "module" }',
    'suite/playwright.config.js': await example('playwright.config.js'),
    'suite/captures.spec.js': await example('captures.spec.js'),
    'node_modules/gltape/node_modules/playwright-core/index.js': 'throw new Error("A second Playwright was loaded.")',
  };
  folder = await makeConsumer(files, ['@playwright/test', '@types/node']);
});
test.afterAll(() => Promise.all([server.close(), rm(folder, { recursive: true })]));

/** Each test's result, by its title. */
async function run(within: string, ...words: string[]) {
  const cli = join(folder, 'node_modules/@playwright/test/cli.js');
  const { stdout, stderr } = await runNode(
    join(folder, within),
    [cli, 'test', '--reporter=json', '--workers=1', '--timeout=90000', ...words],
    {
      ...headlessEnvironment({ software: true }),
      GLTAPE_BROWSER: findBrowser(),
      ORIGIN: `http://localhost:${server.port}`,
    },
  );
  const { suites, errors } = JSON.parse(stdout);
  expect(errors, stderr).toEqual([]);
  const results = suites[0].specs.map(({ title, tests: [{ results }] }) => {
    const [{ status, errors, attachments }] = results;
    const files = attachments.filter(({ name }) => /\.(gltape|png)$/.test(name));
    const told = errors.map(({ message }) => message).join('\n');
    return [title, { status, told, attached: files.map(({ name }) => name), path: files[0]?.path }];
  });
  return Object.fromEntries(results);
}

const PASSED = { status: 'passed', told: '' };

test('the matchers pass and fail, and a failure has its capture', async () => {
  const results = await run('.', 'user.spec', '--grep-invert', 'is stored|another driver');
  expect(results).toMatchObject({
    passes: { ...PASSED, attached: [] },
    errs: { status: 'failed', attached: ['capture.gltape'] },
    'fails otherwise': { status: 'failed', attached: ['capture.gltape'] },
    'has every place': PASSED,
    'has a frame that may not wait': PASSED,
  });
  expect(results['differs from a stored one']).toMatchObject({
    status: 'failed',
    told: expect.stringMatching(/not the same as the stored one.*uniform1f.*pixels differ/s),
    attached: expect.arrayContaining([expect.stringMatching(/^once.*-diff\.png$/)]),
  });
  expect(results.errs.told).toMatch(/Frame 0 has 2 draws, and the budget is 1\..*INVALID_VALUE.*lineWidth\(-1\)/s);
  expect(openCapture(await readFile(results['fails otherwise'].path)).callCount).toBe(3);
});

test('the matchers take a capture from another driver, and name what this one lacks', async () => {
  test.skip(...WITHOUT_MESA);
  const mesa = await chromium.launch(launchOptionsFor('mesa'));
  for (const name of ['close', 'lacking']) {
    const page = await mesa.newPage();
    await page.addInitScript({ path: join(projectRoot, 'dist/recorder.js') });
    await page.addInitScript('gltape.start()');
    await page.goto(`${server.origin}/${name}.html`);
    await writeFiles(folder, { [`${name}.gltape`]: await page.evaluate<Uint8Array>('gltape.stop()') });
  }
  await mesa.close();
  expect(await run('.', 'user.spec', '-g', 'another driver')).toMatchObject({ 'is from another driver': PASSED });
});

test('a stored capture is written, compared and updated as a snapshot is', { tag: '@long' }, async () => {
  const stored = async (...words: string[]) => (await run('.', 'user.spec', '-g', 'is stored', ...words))['is stored'];
  expect(await stored()).toMatchObject({ status: 'failed', told: expect.stringContaining('writing actual') });
  pages['/still.html'] = trianglePage('framesDrawn = 99; draw();');
  const differing = await stored();
  expect(differing.told).toMatch(/uniform1f.*100.*pixels differ/s);
  expect(differing.attached).toContainEqual(expect.stringMatching(/^still.*-diff\.png$/));
  expect(await stored('--update-snapshots')).toMatchObject(PASSED);
  expect(await stored()).toMatchObject(PASSED);
});

test("the example's folder of captures is split by --shard", { tag: '@long' }, async () => {
  const good = await readFile(join(projectRoot, 'test/fixtures/formats/version-1.gltape'));
  await writeFiles(join(folder, 'suite/captures'), {
    'a.gltape': good,
    'b.gltape': good.subarray(0, 99),
    'c.gltape': good,
  });
  const shards = [await run('suite', '--shard=1/2'), await run('suite', '--shard=2/2')];
  expect(shards.map(Object.keys)).toEqual([['a.gltape', 'b.gltape'], ['c.gltape']]);
  expect(shards).toMatchObject([{ 'a.gltape': PASSED, 'b.gltape': { status: 'failed' } }, { 'c.gltape': PASSED }]);
});

test("a user's tests check under a strict tsc", { tag: '@long' }, async () => {
  const tsc = join(projectRoot, 'node_modules/typescript/bin/tsc');
  const flags = '--strict --noEmit --skipDefaultLibCheck --target es2022 --module nodenext'.split(' ');
  expect(await runNode(folder, [tsc, ...flags, 'user.spec.ts'])).toEqual({ stdout: '', stderr: '', code: 0 });
});
