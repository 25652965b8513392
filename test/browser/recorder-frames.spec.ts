import { expect } from '@playwright/test';
import { openCapture } from '../../core/format/container/open.ts';
import { callsOf, expectExact, test } from '../support/recorder-page.ts';

/** Each frame's `dot` positions, which the pages below count up. */
function dotsByFrame(file) {
  const frames = Array.from({ length: openCapture(file).frameCount }, () => []);
  for (const { name, frame, args } of callsOf(file)) if (name === 'scissor') frames[frame].push(args[0]);
  return frames;
}

function expectWholeFrames(file, count) {
  const frames = dotsByFrame(file);
  const first = frames[0][0];
  expect(first % 2).toBe(0);
  expect(frames).toEqual(Array.from({ length: count }, (_, n) => [first + n * 2, first + n * 2 + 1]));
}

const LOOPS = {
  requestAnimationFrame: 'requestAnimationFrame(function step() { a(); b(); requestAnimationFrame(step); })',
  'two requestAnimationFrame callbacks':
    'for (const f of [a, b]) requestAnimationFrame(function step() { f(); requestAnimationFrame(step); })',
  'a timer': 'setInterval(() => { a(); b(); }, 30)',
  awaits: '(async () => { for (;;) { await kit.frame(); a(); await 0; await 0; b(); } })()',
  messages: 'onmessage = () => { a(); b(); setTimeout(() => postMessage(0), 20); }; postMessage(0)',
  'endFrame, across tasks':
    '(async () => { for (;;) { a(); await new Promise((r) => setTimeout(r, 5)); b(); gltape.endFrame(); await kit.frame(); } })()',
};

for (const [name, loop] of Object.entries(LOOPS)) {
  test(`captures whole frames of a page that draws from ${name}`, async ({ hooked, replayer }) => {
    await hooked.evaluate(`{
      const gl = kit.context({ width: 1024, height: 2 });
      let n = 0;
      const a = () => kit.dot(gl, n++);
      const b = a;
      void (() => { ${loop}; })();
    }`);
    const file = await hooked.evaluate(() => kit.shown().then(() => gltape.capture({ frames: 3 })));
    expectWholeFrames(file, 3);
    await expectExact(replayer, { file });
  });
}

test('skips the rest of a frame that is under way', async ({ hooked }) => {
  const file = await hooked.evaluate(() => {
    const gl = kit.context();
    return new Promise((resolve) => {
      let n = 0;
      requestAnimationFrame(function step() {
        kit.dot(gl, n++);
        if (n === 3) resolve(gltape.capture());
        kit.dot(gl, n++);
        requestAnimationFrame(step);
      });
    });
  });
  expect(dotsByFrame(file)).toEqual([[4, 5]]);
});

test('waits for a page that draws on demand, and for one that has no context yet', async ({ hooked, replayer }) => {
  const run = await hooked.evaluate(async () => {
    const capture = gltape.capture();
    await kit.shown();
    const gl = kit.context();
    await kit.shown();
    gl.createBuffer();
    await kit.shown();
    kit.dot(gl, 3);
    return { pixels: kit.pixels(gl), file: await capture };
  });
  expect(callsOf(run.file)[0].name).toBe('createBuffer');
  expect(dotsByFrame(run.file)).toEqual([[3]]);
  await expectExact(replayer, run);
});

test('captures a page that draws only to a framebuffer', async ({ hooked }) => {
  const file = await hooked.evaluate(() => {
    const gl = kit.context();
    const texture = kit.texture(gl);
    gl.texStorage2D(gl.TEXTURE_2D, 1, gl.RGBA8, 4, 4);
    kit.framebuffer(gl, { COLOR_ATTACHMENT0: texture });
    const capture = gltape.capture();
    kit.dot(gl, 1);
    return capture;
  });
  expect(dotsByFrame(file)).toEqual([[1]]);
});

for (const [name, options, kept] of [
  ['an ordinary canvas is emptied when it is shown', {}, false],
  ['a preserved drawing buffer keeps earlier frames', { preserveDrawingBuffer: true }, true],
  ['an opaque canvas is emptied too', { alpha: false }, false],
  ['a detached canvas behaves as the browser has it', { attached: false }, undefined],
]) {
  test(name, async ({ hooked, replayer }) => {
    const run = await hooked.evaluate(async (options) => {
      const gl = kit.context({ ...options, height: 1 });
      kit.dot(gl, 0);
      await kit.shown();
      gltape.start();
      for (const x of [1, 2]) {
        kit.dot(gl, x);
        await kit.shown();
      }
      kit.dot(gl, 3);
      return { pixels: kit.pixels(gl), file: await gltape.stop() };
    }, options);
    if (kept !== undefined) expect([0, 1, 2].map((x) => run.pixels[x * 4] === 255)).toEqual([kept, kept, kept]);
    await expectExact(replayer, run);
  });
}

test('follows resizes, and keeps the first viewport', async ({ hooked, replayer }) => {
  const run = await hooked.evaluate(async () => {
    gltape.start();
    const gl = kit.context({ width: 20, height: 10 });
    kit.cover(gl, '3 out vec4 c; void main() { c = vec4(at, 0, 1); }');
    kit.draw(gl);
    gl.canvas.width = 40;
    kit.draw(gl);
    await kit.shown();
    gl.canvas.setAttribute('height', '24');
    kit.draw(gl);
    return { pixels: kit.pixels(gl), file: await gltape.stop() };
  });
  expect(openCapture(run.file).manifest.contexts).toMatchObject([{ width: 40, height: 24 }]);
  await expectExact(replayer, run);
});

test('records several contexts together, or one canvas alone', async ({ hooked, replayer }) => {
  const { all, one } = await hooked.evaluate(async () => {
    const contexts = [0, 1, 2, 3, 4, 5].map((n) => kit.context({ api: n % 2 ? 'webgl' : 'webgl2', width: 10 + n }));
    requestAnimationFrame(function step() {
      for (const [n, gl] of contexts.entries()) kit.dot(gl, n);
      requestAnimationFrame(step);
    });
    return { all: await gltape.capture(), one: await gltape.capture({ canvas: contexts[3].canvas }) };
  });
  const dots = (file) =>
    callsOf(file).flatMap(({ name, context, args }) => (name === 'scissor' ? [[context, args[0]]] : []));
  expect(dots(all)).toEqual([0, 1, 2, 3, 4, 5].map((n) => [n, n]));
  expect((await expectExact(replayer, { file: all })).compared.pictures).toBe(6);
  expect(dots(one)).toEqual([[0, 3]]);
  expect(openCapture(one).manifest.contexts).toMatchObject([{ api: 'webgl', width: 13 }]);
});

test('records in a worker', async ({ hooked, replayer }) => {
  const run = await hooked.evaluate(() => {
    const source = `importScripts('${origin}/dist/recorder.js', '${origin}/test/fixtures/gl-kit.js');
      const gl = new OffscreenCanvas(16, 16).getContext('webgl2');
      kit.cover(gl, '3 out vec4 c; void main() { c = vec4(at, 0, 1); }');
      kit.recordFrame(gl, () => kit.draw(gl)).then(postMessage);`;
    const worker = new Worker(URL.createObjectURL(new Blob([source])));
    return new Promise((resolve, reject) =>
      Object.assign(worker, { onmessage: ({ data }) => resolve(data), onerror: reject }),
    );
  });
  await expectExact(replayer, run);
});
