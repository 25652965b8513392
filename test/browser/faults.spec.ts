import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { mkdir, mkdtemp, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { promisify } from 'node:util';
import { expect } from '@playwright/test';
import { openCapture } from '../../core/format/container/open.ts';
import { findBrowser } from '../../node/browser/find.ts';
import { withBrowser } from '../../node/browser/launch.ts';
import { runCommand, startCommand } from '../support/command.ts';
import { bundleForPage, callsOf, expectExact, test } from '../support/recorder-page.ts';
import { withReplayPage } from '../support/replay-page.ts';
import { projectRoot } from '../support/server.ts';
import { recordEndlessDraw } from '../support/tampered.ts';

const run = promisify(execFile);
const FIXTURE = join(projectRoot, 'test/fixtures/formats/version-1.gltape');
const ONE_SENTENCE = /^[^\n]+\.\n$/;

test('a recording that reaches its memory limit ends as a capture that says so', async ({ hooked, replayer }) => {
  for (const grow of ['uploads', 'calls']) {
    await hooked.reload();
    const file = await hooked.evaluate((grow) => {
      const gl = kit.context();
      kit.buffer(gl, 4);
      gltape.start({ megabytes: 1 });
      for (let step = 0; step < 32; step++) {
        kit.dot(gl, step);
        if (grow === 'uploads') gl.bufferData(gl.ARRAY_BUFFER, kit.noise(100_000, step), gl.STATIC_DRAW);
        else for (let n = 0; n < 5000; n++) gl.blendColor(0, 0, 0, 0);
      }
      return gltape.stop();
    }, grow);
    const { pixels } = await expectExact(replayer, { file }, { notes: [/ended early.*memory limit of 1 MB/] });
    const dots = callsOf(file).filter(({ name }) => name === 'clear').length;
    expect(dots).toBeGreaterThan(8);
    expect(dots).toBeLessThan(24);
    expect(pixels.filter((byte) => byte === 255)).toHaveLength(dots * 4);
  }
});

test(
  'a replay may hold 4 GB at one time, and what GL refuses does not count',
  { tag: '@long' },
  async ({ hooked }, info) => {
    const replayed = async (keeps) => {
      await hooked.reload();
      const file = await hooked.evaluate((keeps) => {
        gltape.start();
        const gl = kit.context();
        const allocate = (target, storage, ...size) => {
          const texture = gl.createTexture();
          gl.bindTexture(target, texture);
          gl[storage](target, 1, gl.RGBA8, ...size);
          if (!keeps) gl.deleteTexture(texture);
        };
        for (let n = 0; n < 5; n++) allocate(gl.TEXTURE_2D, 'texStorage2D', 1 << 20, 256);
        for (let n = 0; n < 17; n++) allocate(gl.TEXTURE_2D, 'texStorage2D', 8192, 8192);
        gl.bindBuffer(gl.ARRAY_BUFFER, gl.createBuffer());
        gl.bufferData(gl.ARRAY_BUFFER, 2 ** 33, gl.STATIC_DRAW);
        kit.dot(gl, 0);
        return gltape.stop();
      }, keeps);
      await writeFile(info.outputPath('greedy.gltape'), file);
      return runCommand(['replay', info.outputPath('greedy.gltape'), '--verify']);
    };
    expect(await replayed(false)).toMatchObject({ code: 0, stdout: expect.stringContaining('The replay is exact') });
    expect(await replayed(true)).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/more than the 4 GB[^\n]+\.\n$/),
    });
  },
);

test('the contexts that are open at once share the 4 GB', { tag: '@long' }, async ({ hooked }, info) => {
  const file = await hooked.evaluate(() => {
    gltape.start();
    for (const gl of [kit.context(), kit.context()]) {
      for (let n = 0; n < 9; n++) {
        kit.texture(gl);
        gl.texStorage2D(gl.TEXTURE_2D, 1, gl.RGBA8, 8192, 8192);
      }
      kit.dot(gl, 0);
    }
    return gltape.stop();
  });
  const path = info.outputPath('greedy.gltape');
  await writeFile(path, file);
  expect(await runCommand(['replay', path, '--verify', '--png', `${path}.png`])).toMatchObject({ code: 0 });
  const { code, stderr } = await runCommand(['diff', path, path]);
  expect([code, stderr]).toEqual([2, expect.stringMatching(/several contexts at once.*4 GB/)]);
});

test('an answer of over 500 MB comes out of a browser that has just started', { tag: '@long' }, async ({ hooked }) => {
  const length = 600 << 20;
  const file = await hooked.evaluate((length) => {
    gltape.start();
    const gl = kit.context();
    gltape.label(kit.buffer(gl, length), 'large');
    gl.bufferSubData(gl.ARRAY_BUFFER, length - 1, new Uint8Array([7]));
    return gltape.stop();
  }, length);
  const { manifest, callCount } = openCapture(file);
  const [[buffer]] = manifest.labels;
  const bytes = await withBrowser({ software: true }, (started) =>
    withReplayPage(started, async (service) => {
      await service.open(file);
      return service.bufferBytes({ buffer, offset: 0, length }, callCount - 1);
    }),
  );
  expect([bytes.length, bytes.at(-1)]).toEqual([length, 7]);
});

test('the panel keeps a file of over 500 MB in a browser that has just started', { tag: '@long' }, async ({
  origin,
}) => {
  const content = await bundleForPage('test/support/blobs-entry.ts');
  const last = await withBrowser({ software: true }, async (started) => {
    const page = await started.newPage();
    await page.goto(`${origin}/plain.html`);
    await page.addScriptTag({ content });
    return page.evaluate(async () => {
      const blob = await toBlob(new Uint8Array(640 << 20).fill(7), () => {});
      return [...(await blob.slice(-1).bytes())];
    });
  });
  expect(last).toEqual([7]);
});

test('a disk that fills up leaves the earlier file as it was', async () => {
  const folder = test.info().outputPath('out');
  const output = join(folder, 'page.html');
  await mkdir(folder);
  await writeFile(output, 'earlier');
  const limited = ['-c', 'ulimit -f 2; exec "$@"', 'sh', process.execPath, join(projectRoot, 'dist/cli.js')];
  const failure = await run('sh', [...limited, 'export', FIXTURE, '-o', output]).catch((error) => error);
  expect(failure).toMatchObject({ code: 2, stderr: expect.stringMatching(/cannot be written.*\.\n$/) });
  expect(await readdir(folder)).toEqual(['page.html']);
  expect(await readFile(output, 'utf8')).toBe('earlier');
  const full = await runCommand(['export', FIXTURE, '-o', '/dev/full']);
  expect(full).toMatchObject({ code: 2, stderr: '/dev/full cannot be written: the disk is full.\n' });
});

/** A browser that notes its process id, which is also that of its group. */
async function watchedBrowser() {
  const [script, idFile] = ['browser.sh', 'browser.pid'].map((name) => test.info().outputPath(name));
  await writeFile(idFile, '');
  await writeFile(script, `#!/bin/sh\necho $$ > '${idFile}'\nexec '${findBrowser()}' "$@"\n`, { mode: 0o755 });
  const id = async () => Number(await readFile(idFile, 'utf8'));
  const processes = async () => {
    const group = new RegExp(`^ *${await id()} +[^Z].*`, 'gm');
    return (await run('ps', ['-A', '-o', 'pgid=,stat=,args='])).stdout.match(group) ?? [];
  };
  return { script, id, processes };
}

for (const [victim, signal] of [
  ['browser', 'SIGKILL'],
  ['command', 'SIGINT'],
  ['command', 'SIGTERM'],
  ['command', 'SIGHUP'],
  ['command', 'SIGKILL'],
] as const) {
  test(
    `${signal} to the ${victim} leaves the earlier file, and no process or temporary folder`,
    { tag: signal === 'SIGTERM' ? [] : '@long' },
    async ({ origin }, info) => {
      const browser = await watchedBrowser();
      const output = info.outputPath('out', 'scene.gltape');
      await mkdir(info.outputPath('out'));
      await writeFile(output, 'earlier');
      // A test's own folder is too long a path for the browser's socket.
      const temporary = await mkdtemp(join(tmpdir(), 'kill-'));
      const child = startCommand(
        ['record', `${origin}/examples/demo/`, '-o', output, '--wait', '60000', '--browser', browser.script],
        { TMPDIR: temporary },
      );
      const [stderr, closed] = [text(child.stderr), once(child, 'close')];
      await expect.poll(browser.processes).toContainEqual(expect.stringContaining('--type=renderer'));
      process.kill(victim === 'browser' ? await browser.id() : child.pid, signal);
      const [code] = await closed;
      expect(code).toBe(victim === 'browser' ? 2 : { SIGHUP: 129, SIGINT: 130, SIGTERM: 143, SIGKILL: null }[signal]);
      if (victim === 'browser') expect([code, await stderr]).toEqual([2, expect.stringMatching(ONE_SENTENCE)]);
      else expect(await stderr).not.toMatch(/\n\s+at /);
      await expect.poll(browser.processes).toEqual([]);
      expect(await readdir(info.outputPath('out'))).toEqual(['scene.gltape']);
      expect(await readFile(output, 'utf8')).toBe('earlier');
      await expect.poll(() => readdir(temporary)).toEqual([]);
      await rm(temporary, { recursive: true });
    },
  );
}

test('a replay that never ends is stopped and reported', { tag: '@long' }, async ({ hooked }, info) => {
  const browser = await watchedBrowser();
  const path = info.outputPath('endless.gltape');
  await writeFile(path, await recordEndlessDraw(hooked));
  const { code, stderr } = await runCommand(['replay', path, '--verify', '--browser', browser.script], {
    GLTAPE_HANG_SECONDS: '8',
  });
  expect([code, stderr]).toEqual([
    2,
    expect.stringMatching(/^The (replay was stopped|browser lost its WebGL context)[^\n]+\.\n$/),
  ]);
  await expect.poll(browser.processes).toEqual([]);
});
