import { once } from 'node:events';
import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { pathToFileURL } from 'node:url';
import { expect, test } from '@playwright/test';
import { commandJson, replayToPixels, runCommand, startCommand } from '../support/command.ts';
import { getFromLoopback } from '../support/http.ts';
import { trianglePage } from '../support/pages.ts';
import { projectRoot } from '../support/server.ts';

const NO_BROWSER = { GLTAPE_BROWSER: 'no-such-browser' };
let folder: string;
let file: string;
let long: string;
let tampered: string;

test.beforeAll(async ({ browser }) => {
  folder = await mkdtemp(join(tmpdir(), 'gltape commands '));
  const capture = async (name: string, script: string, before = '') => {
    const page = await browser.newPage();
    await page.setContent(`<script>${before}</script>`);
    await page.addScriptTag({ path: join(projectRoot, 'dist/recorder.js') });
    await page.setContent(trianglePage(`gltape.start(); ${script}; globalThis.file = gltape.stop();`));
    await writeFile(
      join(folder, name),
      await page.evaluate<string>('file.then((bytes) => bytes.toBase64())'),
      'base64',
    );
    await page.close();
    return join(folder, name);
  };
  file = await capture(
    'two contexts.gltape',
    `gltape.label(program, 'evil\\x1b[2J\\n\\x9b\\u202e');
    const other = new OffscreenCanvas(4, 2).getContext('webgl2');
    other.clearColor(0, 1, 0, 1);
    other.clear(other.COLOR_BUFFER_BIT);
    gl.useProgram(program);
    gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, corners);
    draw();
    gl.bindBuffer(gl.ARRAY_BUFFER, null);`,
  );
  long = await capture('long.gltape', 'for (let i = 0; i < 50000; i++) gl.uniform1f(red, i); draw();');
  // Changes the colour behind the recorder's back, so the page shows what the recorded calls do not give.
  tampered = await capture(
    'tampered.gltape',
    'hiddenClearColor.call(gl, 0, 1, 0, 1); draw();',
    'const hiddenClearColor = WebGL2RenderingContext.prototype.clearColor;',
  );
});
test.afterAll(() => rm(folder, { recursive: true }));

test('info and state need no browser', async () => {
  const info = await runCommand(['info', file, '--json'], NO_BROWSER);
  expect(JSON.parse(info.stdout)).toMatchObject({
    version: 1,
    calls: 8,
    draws: 1,
    contexts: [
      { id: 0, api: 'webgl2', width: 32, height: 16 },
      { id: 1, api: 'webgl2', width: 4, height: 2 },
    ],
  });
  const atDraw = JSON.parse((await runCommand(['state', file, '--json'], NO_BROWSER)).stdout);
  const corners = { kind: 'buffer', label: 'corners' };
  expect(atDraw.buffers).toMatchObject({ ARRAY_BUFFER: corners, ELEMENT_ARRAY_BUFFER: null });
  expect(atDraw.vertexArray.attributes[0]).toMatchObject({ enabled: true, buffer: corners, type: 'FLOAT', stride: 8 });
  expect((await commandJson('state', file, '--call', '7')).buffers.ARRAY_BUFFER).toBeNull();
  expect((await commandJson('state', file, '--context', '1')).program).toBeNull();
});

test('a capture may be named by its address, and its start by call -1', async () => {
  expect(await commandJson('state', pathToFileURL(file).href, '--call', '-1')).toMatchObject({ call: -1 });
});

test('calls lists each call with the error that it raised', async () => {
  const calls = await commandJson('calls', file, '--software');
  expect(calls.map(({ index, context, name, error }) => [index, context, name, error])).toEqual([
    [0, 1, 'clearColor', undefined],
    [1, 1, 'clear', undefined],
    [2, 0, 'useProgram', undefined],
    [3, 0, 'bindBuffer', 'INVALID_OPERATION'],
    [4, 0, 'clear', undefined],
    [5, 0, 'uniform1f', undefined],
    [6, 0, 'drawArrays', undefined],
    [7, 0, 'bindBuffer', undefined],
  ]);
  expect(calls[6].args).toEqual(['TRIANGLES', 0, 3]);
});

test('calls narrows by words and by frame', async () => {
  const narrowed = (...words: string[]) => runCommand(['calls', file, '--no-replay', ...words], NO_BROWSER);
  expect((await narrowed('--search', 'BUFFER -element -clear')).stdout).toMatch(
    /^Frame 0\n +7 +\[0\] bindBuffer\(ARRAY_BUFFER, null\)\n$/,
  );
  expect(await narrowed('--frame', '1')).toEqual({ code: 0, stdout: '', stderr: '', progress: [] });
});

test("a capture's text cannot control the terminal", async () => {
  for (const words of [['calls', '--no-replay'], ['calls', '--no-replay', '--json'], ['state'], ['state', '--json']]) {
    const { stdout } = await runCommand([...words, file], NO_BROWSER);
    expect(stdout).toContain('evil');
    expect(stdout.replaceAll('\n', '')).not.toMatch(/[\p{Cc}\u202e]/u);
  }
  expect((await commandJson('state', file)).program.label).toBe('evil\x1b[2J\n\x9b\u202e');
});

test('a long list comes whole, and ends quietly when the reader leaves', async () => {
  expect(await commandJson('calls', long, '--no-replay')).toHaveLength(50_003);
  const child = startCommand(['calls', long, '--no-replay']);
  child.stdout.once('data', () => child.stdout.destroy());
  const [stderr, [code]] = await Promise.all([text(child.stderr), once(child, 'close')]);
  expect({ stderr, code }).toEqual({ stderr: '', code: 0 });
});

test('replay gives the picture at a call, and of a context', async () => {
  const cleared = await replayToPixels(file, '--call', '4');
  expect([...cleared.pixels.subarray(0, 4)]).toEqual([0, 0, 255, 255]);
  const other = await replayToPixels(file, '--context', '1');
  expect([other.width, other.height, ...other.pixels.subarray(0, 4)]).toEqual([4, 2, 0, 255, 0, 255]);
});

test('a display that is gone does not stop a replay in software', async () => {
  const { code, stderr } = await runCommand(['replay', file, '--software', '--verify'], { DISPLAY: ':9977' });
  expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
});

test('a replay that differs says so, and exits 1 only with --verify', async () => {
  expect(await commandJson('replay', tampered, '--software')).toMatchObject({ verdict: 'differs', exact: false });
  const { code, stdout } = await runCommand(['replay', tampered, '--software', '--verify']);
  expect(code).toBe(1);
  expect(stdout).toMatch(/differ/);
});

test('what cannot run gets one sentence and exit code 2', async () => {
  const cut = join(folder, 'cut.gltape');
  await writeFile(cut, (await readFile(file)).subarray(0, 300));
  const cases: [string[], RegExp][] = [
    [['info', join(folder, 'missing.gltape')], /missing.gltape cannot be read: there is no such file/],
    [['info', folder], /it is a folder/],
    [['calls', cut], /cut.gltape: /],
    [['state', file, '--call', '8'], /no call 8.*0 to 7/],
    [['state', file, '--call', '1.5'], /whole number/],
    [['replay', file, '--context', '2'], /no context 2/],
    [['replay', file, '--png', file], /the file that this command reads/],
    [['replay', file], /GLTAPE_BROWSER names "no-such-browser"/],
    [['replay', file, '--browser', process.execPath], /did not start/],
    [['record', 'localhost:1'], /-o, --output/],
    [['calls', file], /no such program. With --no-replay, the calls are listed/],
    [['replya'], /Did you mean replay/],
  ];
  for (const [words, message] of cases) {
    const { code, stdout, stderr } = await runCommand(words, NO_BROWSER);
    expect({ code, stdout, lines: stderr.trim().split('\n') }).toEqual({
      code: 2,
      stdout: '',
      lines: [expect.stringMatching(message)],
    });
  }
});

test('open serves the viewer and that file, and nothing else', async ({ page }) => {
  const child = startCommand(['open', file, '--json']);
  try {
    const { url } = JSON.parse(String((await once(child.stdout, 'data'))[0]));
    await page.goto(url);
    await expect(page.getByText('drawArrays').first()).toBeVisible();

    const port = Number(new URL(url).port);
    expect((await getFromLoopback(port, '/capture.gltape')).body).toEqual(await readFile(file));
    expect((await getFromLoopback(port, '/capture.gltape', `shop.test:${port}`)).status).toBe(403);
    for (const path of ['/../cli.js', '/..%2Fcli.js', '/long.gltape']) {
      expect((await getFromLoopback(port, path)).status).toBe(404);
    }
  } finally {
    child.kill();
  }
  expect(await once(child, 'close')).toEqual([0, null]);
});
