import { readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, test } from '@playwright/test';
import { decode } from 'fast-png';
import { makeConsumer, runNode, writeFiles } from '../support/consumer.ts';
import { TRIANGLE } from '../support/pages.ts';
import { projectRoot, startServer } from '../support/server.ts';

const STORED = join(projectRoot, 'test/fixtures/formats/version-1.gltape');
const RECORDING = `import { gltape } from '/dist/recorder-module.js'; gltape.start();`;

test('a capture from gltape/recorder, in a page or a worker, answers every question', async ({ page, browser }) => {
  const server = await startServer({
    '/': '<body>',
    '/page.js': `${RECORDING} ${TRIANGLE} draw(); gl.lineWidth(-1); export default await gltape.stop();`,
    '/worker.js': `${RECORDING} globalThis.offscreen = new OffscreenCanvas(1, 1); ${TRIANGLE}
      framesDrawn = 99; draw(); postMessage(await gltape.stop());`,
  });
  await page.goto(server.origin);
  const [fromPage, fromWorker] = await page
    .evaluate<
      Uint8Array[]
    >(`Promise.all([import('/page.js').then((module) => module.default), new Promise((resolve) => {
      new Worker('/worker.js', { type: 'module' }).onmessage = ({ data }) => resolve(data); })])`)
    .finally(server.close);

  const { openCapture } = await import('gltape');
  const capture = await openCapture(fromPage, { browser });
  const calls = await capture.calls({ errors: true });
  expect(calls.slice(-2)).toMatchObject([{ name: 'drawArrays' }, { name: 'lineWidth', error: 'INVALID_VALUE' }]);
  expect(capture.state().buffers.ARRAY_BUFFER?.label).toBe('corners');
  expect(await capture.verify()).toMatchObject({ exact: true });
  const picture = await capture.picture();
  expect([...picture.pixels.subarray(0, 4), ...picture.pixels.subarray(-4)]).toEqual([1, 0, 0, 255, 0, 0, 255, 255]);
  expect(decode(picture.png()).data).toEqual(picture.pixels);
  expect((await capture.mesh()).clipPositions.map(String)).toEqual(['-1,1,0,1', '-1,-1,0,1', '1,1,0,1']);
  expect((await capture.pixel(0, 0)).events.map(({ outcome }) => outcome)).toEqual(['cleared', 'written']);
  expect((await capture.check()).findings[0]).toMatchObject({ severity: 'error', call: calls.length - 1 });
  expect(await capture.explain()).toMatchObject({ verdict: 'drawn' });
  expect(await capture.diff(fromWorker)).toMatchObject({ same: false, uniforms: [{ a: '1', b: '100' }] });
  expect(capture.export()).toContain('gl.drawArrays(gl.TRIANGLES, 0, 3)');
  const trimmed = await openCapture((await capture.trim({ seconds: 0 })).file);
  expect(trimmed.info().calls).toBeLessThan(calls.length);

  expect(() => capture.state({ cal: 3 })).toThrow('state() has no option cal: it has call, context.');
  expect(() => capture.state(3)).toThrow('takes its options as an object');
  await expect(capture.pixel(-1, 0)).rejects.toThrow('x must be a whole number of at least 0, and -1 is not.');
  await expect(capture.mesh({ call: 0 })).rejects.toThrow('Call 0 is createProgram, which is no draw');
  await expect(openCapture('missing.gltape')).rejects.toThrow('there is no such file');
  await capture.close();
  expect(browser.contexts()).toEqual([page.context()]);
});

test('gltape/recorder can be imported on a server', async () => {
  const script = `import { gltape } from 'gltape/recorder'; console.log(await gltape.capture().catch(String));`;
  expect(await runNode(projectRoot, ['--input-type=module', '--eval', script])).toEqual({
    stdout: 'Error: There is no WebGL here, so gltape has nothing to record.\n',
    stderr: '',
    code: 0,
  });
});

test('a user of the package', async () => {
  test.slow();
  const folder = await makeConsumer({
    'ask.cjs': `const { openCapture } = require('gltape');
      openCapture(process.argv[2], { software: true }).then(async (capture) => console.log((await capture.verify()).verdict));`,
    'server.mjs': `import { gltape } from 'gltape/recorder';
      import { openCapture } from 'gltape';
      gltape.start(); globalThis.gltape.label({}, 'a'); gltape.arm().then(process.exit);
      const capture = await openCapture(process.argv[2]);
      console.log(String((await capture.calls()).length), await gltape.capture().catch(String), await capture.verify().catch(String));`,
    'script.mts': `import { type Capture, openCapture } from 'gltape';
      const capture: Capture = await openCapture('a.gltape');
      export const stride: number = capture.state({ call: 1 }).vertexArray.attributes[0].stride;
      export const png: Uint8Array = (await capture.texture('canvas', { at: { x: 1, y: 2 } })).png();
      export const same: boolean = (await capture.diff(capture, { call: 1, withCall: 2 })).same;
      // @ts-expect-error
      capture.pixel(1, 2, { face: 'up' });
      // @ts-expect-error
      capture.check({ failOn: 'error' });
      // @ts-expect-error
      (await capture.check()).findings[0].nothing;`,
    'worker.mts': `import { gltape } from 'gltape/recorder';
      new Blob([await gltape.capture({ canvas: new OffscreenCanvas(1, 1) }), await globalThis.gltape.stop()]);
      // @ts-expect-error
      gltape.capture({ canvas: 1 });`,
  });

  await test.step('gets an answer from a replay, and the script ends without close', async () => {
    expect(await runNode(folder, ['ask.cjs', STORED])).toEqual({ stdout: 'exact\n', stderr: '', code: 0 });
  });

  await test.step('needs no WebGL, and no browser to read a file', async () => {
    const { stdout, stderr, code } = await runNode(folder, ['server.mjs', STORED], { GLTAPE_BROWSER: 'no-such' });
    expect({ stderr, code }).toEqual({ stderr: '', code: 0 });
    expect(stdout).toMatch(/^28 Error: There is no WebGL here.*no such program/);
  });

  await test.step('checks its types strictly', async () => {
    const check = async (file: string, lib: string[], module: string, moduleResolution: string) => {
      const compilerOptions = {
        strict: true,
        noEmit: true,
        target: 'es2022',
        types: [],
        lib,
        module,
        moduleResolution,
      };
      await writeFiles(folder, { 'tsconfig.json': JSON.stringify({ compilerOptions, files: [file] }) });
      const result = await runNode(folder, [
        join(projectRoot, 'node_modules/typescript/bin/tsc'),
        '--skipDefaultLibCheck',
      ]);
      expect(result).toEqual({ stdout: '', stderr: '', code: 0 });
    };
    await check('script.mts', ['es2022'], 'nodenext', 'nodenext');
    await check('worker.mts', ['es2022', 'webworker'], 'esnext', 'bundler');
    expect(await readFile(join(projectRoot, 'dist/library.d.ts'), 'utf8')).not.toMatch(/^import|<reference/m);
  });
  await rm(folder, { recursive: true });
});
