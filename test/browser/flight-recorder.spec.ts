import { expect } from '@playwright/test';
import { openCapture as openInLibrary } from 'gltape';
import { lastCanvasPaint, listPaints } from '../../analysis/images/paint-targets.ts';
import { openCapture } from '../../core/format/container/open.ts';
import { flipRows } from '../support/command.ts';
import { expectFrames, notesOf, ownClock, uniformByFrame } from '../support/flight.ts';
import { TRIANGLE } from '../support/pages.ts';
import { callsOf, expectExact, replay, test } from '../support/recorder-page.ts';
import { expectSamePicture, openScene } from '../support/scenes.ts';

test.beforeEach(({ page }) => page.addInitScript(ownClock));

for (const api of ['webgl', 'webgl2']) {
  test(`a glitch of one frame is found after the fact, in ${api}`, async ({ hooked, replayer }) => {
    await hooked.addScriptTag({ url: '/test/fixtures/flight-scene.js' });
    const { file, shown, isSameFile } = await hooked.evaluate(async (api) => {
      const early = kit.context({ api });
      const { gl, draw } = flightScene(api);
      const armed = gltape.arm({ seconds: 1, onContextLoss: false });
      const shown = [];
      let late = null;
      gltape.pushGroup('level');
      await play(48, (n) => {
        if (n < 5) kit.clear(early, n / 9);
        if (n === 5) early.getExtension('WEBGL_lose_context').loseContext();
        if (n === 35) late = kit.context({ api, width: 5, preserveDrawingBuffer: true });
        if (late) kit.dot(late, n % 5);
        if (n === 20 || n === 42) gl.canvas.width += 2;
        draw(n, 44);
        shown.push(Uint8Array.from(kit.pixels(gl)).toBase64());
      });
      const file = await gltape.stop();
      return { file, shown, isSameFile: file === (await armed) };
    }, api);

    expect(isSameFile).toBe(true);
    const frames = uniformByFrame(file, 'frame');
    // A snapshot comes at the first frame after each full second.
    expect(frames).toEqual(Array.from({ length: 16 }, (_, n) => 32 + n));
    expect(uniformByFrame(file, 'glitch').indexOf(0.5)).toBe(frames.indexOf(44));
    await expectFrames(replayer, file, shown.slice(frames[0]));
    await expectExact(
      replayer,
      { file },
      { notes: [/saved the last 1\.5 s, because the page called gltape\.stop\(\)\.$/] },
    );

    const { manifest, tape } = openCapture(file);
    expect(manifest.contexts.map(({ width }) => width)).toEqual([68, 5]);
    expect(manifest.labels.map(([, name]) => name)).toEqual(['still', 'passing 28', 'passing 35', 'passing 42']);
    expect(tape.recordAt(tape.snapshotLength)).toMatchObject({ fn: { name: '@pushGroup' }, args: ['level'] });
  });
}

test('a key, a slow frame and a lost context each save the window', async ({ hooked, replayer }) => {
  await hooked.addScriptTag({ content: TRIANGLE });
  const arm = (options) =>
    hooked.evaluate((options) => {
      globalThis.saved = undefined;
      globalThis.armed = gltape.arm(options).then((file) => (globalThis.saved = file));
    }, options);

  await arm({ key: 'shift + g' });
  await hooked.evaluate(() => play(2, draw));
  for (const other of ['g', 'Control+Shift+G', 'Shift+H']) await hooked.keyboard.press(other);
  await hooked.evaluate(() => play(1, draw));
  await hooked.keyboard.press('Shift+G');
  let file = await hooked.evaluate('armed');
  expect(uniformByFrame(file, 'red')).toEqual([1, 2, 3]);
  await expectExact(replayer, { file }, { notes: [/because shift \+ g was pressed/] });

  // Each snapshot takes five times as long as a slow frame, and the page rests for longer still between frames.
  await arm({ slowFrameMs: 200, seconds: 0.3 });
  const reads = await hooked.evaluate(async () => {
    [globalThis.readMs, globalThis.reads] = [1000, 0];
    await play(12, () => {
      gl.bufferSubData(gl.ARRAY_BUFFER, 0, new Float32Array([-1]));
      draw();
    });
    const later = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
    for (let n = 0; n < 40; n++) {
      time += 6;
      await later(5);
    }
    await play(1, draw);
    // The stall is in a task of its own, and makes no WebGL call.
    await later(0);
    time += 150;
    await play(5, draw);
    return globalThis.reads;
  });
  expect(reads).toBeGreaterThan(1);
  file = await hooked.evaluate('armed');
  expect(uniformByFrame(file, 'red').at(-1)).toBe(3 + 12 + 1 + 1);
  await expectExact(replayer, { file }, { notes: [/because a frame took 250 ms\.$/] });

  await arm({ seconds: 0.3 });
  const shown = await hooked.evaluate(async () => {
    globalThis.readMs = 0;
    const shown = [];
    await play(9, () => {
      draw();
      shown.push(Uint8Array.from(kit.pixels(gl)).toBase64());
    });
    gl.getExtension('WEBGL_lose_context').loseContext();
    await armed;
    return shown;
  });
  file = await hooked.evaluate('armed');
  const { frameCount, manifest } = openCapture(file);
  expect(frameCount).toBeGreaterThan(3);
  expect(manifest.notes[0].context).toBe(0);
  const notes = [/because a context was lost\.$/, /The context was lost during/];
  const call = callsOf(file).findLast(({ name }) => name === 'drawArrays').index;
  const { compared, pixels } = await expectExact(replayer, { file }, { notes, call });
  expect(compared.pictures).toBe(frameCount);
  expect(Buffer.from(pixels).toString('base64')).toBe(shown.at(-1));
  expect(await hooked.evaluate(() => gltape.stop().then((file) => file === saved))).toBe(true);
});

test('memory stays within the budget over thousands of frames', async ({ hooked, replayer }) => {
  await hooked.addScriptTag({ content: TRIANGLE });
  const debug = await hooked.context().newCDPSession(hooked);
  const memory = async () => {
    // Array buffers are freed one collection later.
    for (let n = 0; n < 2; n++) await debug.send('HeapProfiler.collectGarbage');
    const { usedSize, backingStorageSize } = await debug.send('Runtime.getHeapUsage');
    return (usedSize + backingStorageSize) / 2 ** 20;
  };
  await hooked.evaluate(() => {
    globalThis.still = kit.buffer(gl, kit.noise(1 << 20));
    const [streamed, bytes] = [kit.buffer(gl, 8192), kit.noise(8192)];
    // Many frames in a task, each with a payload, a string and objects that no other frame has.
    globalThis.run = async (count) => {
      for (let n = 0; n < count; n++) {
        new Uint32Array(bytes.buffer)[0] = framesDrawn;
        gltape.pushGroup(`${framesDrawn} `.repeat(200));
        gl.bindBuffer(gl.ARRAY_BUFFER, streamed);
        gl.bufferSubData(gl.ARRAY_BUFFER, 0, bytes);
        gl.deleteTexture(gl.createTexture());
        gl.createSampler();
        draw();
        gltape.popGroup();
        gltape.endFrame();
        if (n % 50 === 49) await nextTask();
      }
    };
    // So that the code that the engine compiles is not taken for the window.
    gltape.arm({ megabytes: 3 });
    return run(300)
      .then(gltape.stop)
      .then(() => {});
  });
  const before = await memory();
  await hooked.evaluate(() => void gltape.arm({ seconds: 60, megabytes: 5 }));
  const held = [];
  for (let round = 0; round < 8; round++) {
    await hooked.evaluate('run(250)');
    held.push((await memory()) - before);
  }
  expect(Math.max(...held)).toBeLessThan(5);
  expect(Math.max(...held)).toBeGreaterThan(2);

  const { file, reads } = await hooked.evaluate(async () => ({ file: await gltape.stop(), reads }));
  const frames = uniformByFrame(file, 'red');
  expect(frames.length).toBeGreaterThan(50);
  expect(frames).toEqual(frames.map((_, n) => (2301 - frames.length + n) % 256));
  await expectExact(replayer, { file }, { notes: [/The budget of 5 MB cut it short of the 60 s/] });
  expect(reads).toBeGreaterThan(10);
});

test('contents are read once for as long as they stay the same', async ({ hooked, replayer }) => {
  await hooked.addScriptTag({ content: TRIANGLE });
  const { file, reads } = await hooked.evaluate(async () => {
    // Two copies would not fit.
    globalThis.still = kit.buffer(gl, new Uint8Array(3 << 20));
    gltape.arm({ seconds: 0.3, megabytes: 5 });
    await play(15, draw);
    return { file: await gltape.stop(), reads };
  });
  expect(reads, 'one for each buffer').toBe(2);
  expect(uniformByFrame(file, 'red')[0]).toBeGreaterThan(8);
  await expectExact(replayer, { file }, { notes: [/gltape\.stop\(\)\.$/] });
});

test('bad options and a budget that is too small each get one sentence', async ({ hooked }) => {
  await hooked.addScriptTag({ content: TRIANGLE });
  const messages = await hooked.evaluate(async () => {
    const messages = [];
    const refusal = (promise) => promise.catch(({ message }) => messages.push(message));
    const bad = [5, { seconds: 0 }, { megabytes: '64' }, { slowFrameMs: Number.NaN }, { key: 'Ctrl+' }, { secs: 1 }];
    for (const options of bad) await refusal(gltape.arm(options));
    const armed = gltape.arm();
    await refusal(gltape.arm());
    await Promise.all([refusal(armed), gltape.stop().catch(() => {})]);

    const small = kit.buffer(gl, 1 << 16);
    const overflowing = refusal(gltape.arm({ megabytes: 1 }));
    await play(4, (n) => {
      for (let part = 0; part < 20; part++) gl.bufferSubData(gl.ARRAY_BUFFER, 0, kit.noise(1 << 16, n * 20 + part));
      draw();
    });
    await overflowing;
    gl.bufferData(gl.ARRAY_BUFFER, 2 << 20, gl.STATIC_DRAW);
    await refusal(gltape.arm({ megabytes: 2 }));
    return [...messages, gl.getError(), gl.getParameter(gl.ARRAY_BUFFER_BINDING) === small];
  });
  expect(messages).toEqual([
    'gltape.arm() takes an object, such as { seconds: 5 }.',
    'The option seconds must be a number from 0.01 to 3600, and 0 is not.',
    'The option megabytes must be a number from 1 to 2048, and "64" is not.',
    'The option slowFrameMs must be a number from 1 to 60000, and NaN is not.',
    'The option key must be a key such as "F9" or "Shift+G", and "Ctrl+" is not.',
    'gltape.arm() has no option secs.',
    expect.stringMatching(/^gltape is already recording/),
    'The page made no WebGL call while gltape was armed, so there is nothing to save.',
    expect.stringMatching(/^A snapshot of the page and one frame take more than .* budget of 1 MB/),
    expect.stringMatching(/^One snapshot of the page's buffers, textures and canvases takes more .* 2 MB/),
    0,
    true,
  ]);
});

/** What a page does in place of a plain clear. Each but the first leaves something to the browser's emptying. */
const BEGINNINGS = {
  'a whole clear': 'gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT)',
  'no clear': '',
  'a clear of the colour alone': 'gl.clear(gl.COLOR_BUFFER_BIT)',
  'a clear in a scissor box': 'gl.enable(gl.SCISSOR_TEST); gl.clear(0x4100); gl.disable(gl.SCISSOR_TEST)',
  'a masked clear': 'gl.colorMask(false, true, true, true); gl.clear(0x4100); gl.colorMask(true, true, true, true)',
};

for (const [name, beginning] of Object.entries(BEGINNINGS)) {
  test(`a large canvas is checked in few frames, and replays exactly after ${name}`, async ({ hooked, replayer }) => {
    const file = await hooked.evaluate(async (beginning) => {
      const gl = kit.context({ width: 1024, height: 600, antialias: true });
      const begin = new Function('gl', beginning);
      kit.cover(gl, '3 out vec4 c; void main() { c = vec4(at, 1, 1); }');
      gl.enable(gl.DEPTH_TEST);
      gl.scissor(0, 0, 9, 9);
      gl.clearColor(0.5, 0, 0, 1);
      const armed = gltape.arm({ slowFrameMs: 250 }).then((file) => (globalThis.saved = file));
      await play(9, (n) => {
        begin(gl);
        gl.viewport(20 * n, 250, 100, 100);
        kit.draw(gl);
        if (n === 5) time += 400;
      });
      return armed;
    }, beginning);
    await expectExact(replayer, { file }, { notes: [/a frame took 500 ms/, /only some frames/] });
    const { frames } = (await openInLibrary(file)).frames();
    expect(frames.map(({ checked }) => checked)).toEqual([true, false, false, false, false, true]);
    expect(openCapture(file).manifest.contexts[0].picture).toMatchObject({ width: 1024 });
  });
}

test("a large canvas's last picture is left out where it has gone by the time of saving", async ({
  hooked,
  replayer,
}) => {
  const file = await hooked.evaluate(async () => {
    const gl = kit.context({ width: 1024, height: 600 });
    gltape.arm();
    await play(3, (n) => kit.clear(gl, n / 4));
    await kit.shown();
    return gltape.stop();
  });
  const { compared, pixels } = await expectExact(replayer, { file }, { notes: [/stop/, /only some frames/] });
  expect([compared.pictures, pixels[0], openCapture(file).manifest.contexts[0].picture]).toEqual([1, 128, undefined]);
});

test('a worker arms its own recorder', async ({ hooked, replayer, origin }) => {
  const source = `importScripts('${origin}/dist/recorder.js'); globalThis.offscreen = new OffscreenCanvas(1, 1); ${TRIANGLE}
    gltape.arm({ seconds: 0.02, key: 'F9' }).then(postMessage);
    requestAnimationFrame(function loop() { draw(); framesDrawn < 20 ? requestAnimationFrame(loop) : gltape.stop(); });`;
  const file = await hooked.evaluate(
    (source) =>
      new Promise((resolve, reject) => {
        const worker = new Worker(URL.createObjectURL(new Blob([source])));
        Object.assign(worker, { onmessage: ({ data }) => resolve(data), onerror: ({ message }) => reject(message) });
      }),
    source,
  );
  const frames = uniformByFrame(file, 'red');
  expect([frames[0] > 1, frames.at(-1)]).toEqual([true, 20]);
  await expectExact(replayer, { file }, { notes: [/gltape\.stop/] });
});

for (const scene of ['three', 'three-effects', 'babylon', 'pixi']) {
  test(`the last frames of ${scene} replay exactly`, { tag: '@long' }, async ({ page, origin, replayer }) => {
    const complaints = await openScene(page, `${origin}/test/fixtures/scenes/${scene}.html`, { fromLoad: false });
    const { file, last } = await page.evaluate(async () => {
      gltape.arm({ seconds: 0.3 });
      for (let n = 0; n < 13; n++) {
        time += 100;
        await drawFrames(1);
        await nextTask();
      }
      const last = await drawFrames(1);
      return { file: await gltape.stop(), last };
    });
    const capture = openCapture(file);
    expect(capture.frameCount).toBeGreaterThan(3);
    expect(capture.frameCount).toBeLessThan(10);
    const { context } = lastCanvasPaint(listPaints(capture));
    const result = await replay(replayer, file, { context });
    expect([result.verdict, result.compared.pictures, complaints]).toEqual(['exact', capture.frameCount, []]);
    expectSamePicture(result, { ...last, pixels: flipRows(Buffer.from(last.bottomUp, 'base64'), last.height) });
  });
}

test('the frames before a crash of the GPU process replay', { tag: '@long' }, async ({
  playwright,
  launchOptions,
  origin,
  replayer,
}) => {
  const browser = await playwright.chromium.launch(launchOptions);
  try {
    const page = await browser.newPage();
    await page.goto(`${origin}/hooked.html`);
    // The page spends nearly all of its time waiting for the GPU.
    await page.evaluate(() => {
      const gl = kit.context({ width: 512, height: 512 });
      kit.cover(
        gl,
        '3 out vec4 c; void main() { c = at.xyxy; for (int n = 0; n < 99; n++) c = sin(c * 3.); c.a = 1.; }',
      );
      globalThis.armed = gltape.arm({ seconds: 1 });
      globalThis.drawn = 0;
      requestAnimationFrame(function loop() {
        kit.draw(gl);
        kit.dot(gl, drawn++);
        requestAnimationFrame(loop);
      });
    });
    await page.waitForFunction('drawn > 5');
    (await browser.newBrowserCDPSession()).send('Browser.crashGpuProcess').catch(() => {});
    const file = await page.evaluate('armed');
    const notes = [/because a context was lost/, /The context was lost during/];
    expect((await expectExact(replayer, { file }, { notes })).compared.pictures).toBeGreaterThan(0);
  } finally {
    await browser.close();
  }
});

test("a frame's snapshot is no slow frame of the page around it", { tag: '@long' }, async ({ hooked }) => {
  await hooked.addScriptTag({ content: TRIANGLE });
  await hooked.evaluate(() => {
    const frame = Object.assign(document.createElement('iframe'), { src: '/hooked.html' });
    return new Promise((resolve) => document.body.appendChild(frame).addEventListener('load', resolve));
  });
  await hooked.frames()[1].addScriptTag({ content: TRIANGLE });
  const file = await hooked.evaluate(async () => {
    const inner = frames[0];
    Object.defineProperty(inner, 'time', { get: () => time, set: (to) => Object.assign(globalThis, { time: to }) });
    inner.readMs = 1000;
    gltape.arm({ slowFrameMs: 200 });
    await play(2, draw);
    inner.gltape.arm();
    await play(2, draw);
    return gltape.stop();
  });
  expect(await hooked.evaluate('time')).toBe(1400);
  expect(notesOf(file)).toEqual([expect.stringMatching(/gltape\.stop/)]);
});
