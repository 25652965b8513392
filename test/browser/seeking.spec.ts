import { expect } from '@playwright/test';
import { test } from '../support/recorder-page.ts';
import { captureFromLoad, captureMidRun, openScene } from '../support/scenes.ts';
import { compareEffects, compareSeeks, installObserver } from '../support/seeking/in-replayer.ts';
import { recordRandomCalls } from '../support/seeking/random-calls.ts';

const FIRST_SEED = Number(process.env.GLTAPE_SEED ?? 1);
const SEEDS_IN_CI = 4;

const seedsFrom = (first, count) => Array.from({ length: count }, (_, n) => first + n);

async function expectSeeksToMatch({ hooked, replayer }, seeds) {
  await replayer.evaluate(installObserver);
  let drawsLeftOutInAll = 0;
  for (const seed of seeds) {
    const fromLoad = seed % 2 === 1;
    await hooked.reload();
    const file = await hooked.evaluate(recordRandomCalls, { seed, fromLoad, steps: 200 });
    const { looks, drawsLeftOut, ...result } = await replayer.evaluate(compareSeeks, file);
    expect(result, `seed ${seed}`).toEqual({ verdict: 'exact', differing: [], contexts: 1 });
    expect(looks).toBeGreaterThan(20);
    drawsLeftOutInAll += drawsLeftOut;
  }
  expect(drawsLeftOutInAll).toBeGreaterThan(seeds.length);
}

test('a seek that leaves calls out arrives where a straight replay does, on one context', async ({
  hooked,
  replayer,
}) => {
  await expectSeeksToMatch({ hooked, replayer }, seedsFrom(FIRST_SEED, SEEDS_IN_CI));
});

for (const first of seedsFrom(0, 8).map((n) => FIRST_SEED + SEEDS_IN_CI + n * 25)) {
  test(`seeks arrive where a straight replay does, for 25 seeds from ${first}`, { tag: '@long' }, async ({
    hooked,
    replayer,
  }) => {
    test.slow();
    await expectSeeksToMatch({ hooked, replayer }, seedsFrom(first, 25));
  });
}

test("a call's effect names every buffer and image that GL changes, and so does the recorder", async ({
  hooked,
  replayer,
}) => {
  await replayer.evaluate(installObserver);
  const file = await hooked.evaluate(recordRandomCalls, {
    seed: FIRST_SEED,
    fromLoad: false,
    steps: 150,
    everyKind: true,
  });
  const { unnamed, writers } = await replayer.evaluate(compareEffects, file);
  expect(unnamed).toEqual([]);
  expect(writers).toEqual(
    expect.arrayContaining([
      'blitFramebuffer',
      'bufferSubData',
      'clear',
      'copyBufferSubData',
      'copyTexSubImage2D',
      'drawArrays',
      'generateMipmap',
      'readPixels',
      'texSubImage2D',
    ]),
  );
});

test('a step back from load keeps a streamed buffer, unless its first contents still show', async ({
  hooked,
  replayer,
}) => {
  for (const clears of [true, false]) {
    await hooked.reload();
    const { file, seen } = await hooked.evaluate(async (clears) => {
      gltape.start();
      const gl = kit.context({ width: 4, height: 1, antialias: false, preserveDrawingBuffer: true });
      kit.program(
        gl,
        '3 layout(location = 0) in float x; void main() { gl_Position = vec4(x, 0, 0, 1); gl_PointSize = 1.; }',
        '3 out vec4 c; void main() { c = vec4(1); }',
      );
      kit.buffer(gl, Float32Array.of(-0.75));
      gl.vertexAttribPointer(0, 1, gl.FLOAT, false, 0, 0);
      gl.enableVertexAttribArray(0);
      const seen = [-0.25, 0.25, 0.75].map((next) => {
        if (clears) gl.clear(gl.COLOR_BUFFER_BIT);
        gl.drawArrays(gl.POINTS, 0, 1);
        gl.bufferSubData(gl.ARRAY_BUFFER, 0, Float32Array.of(next));
        return [...kit.pixels(gl, 4, 1)];
      });
      return { file: await gltape.stop(), seen };
    }, clears);
    const result = await replayer.evaluate(async (file) => {
      const capture = openCapture(file);
      const replay = new OpenReplay(capture);
      await replay.prepareSeeking();
      const player = replay.playerFor(0);
      const draws = [...Array(capture.callCount).keys()].filter((call) => capture.call(call).fn.category === 'draw');
      const buffers = new Set();
      const pictures = draws.toReversed().map((call) => {
        const { gl } = player.seek(call).executor.context;
        buffers.add(gl.getParameter(gl.ARRAY_BUFFER_BINDING));
        return [...player.picture().pixels];
      });
      replay.close();
      return { pictures, buffers: buffers.size };
    }, file);
    expect(result).toEqual({ pictures: seen.toReversed(), buffers: clears ? 2 : 3 });
  }
});

/** Runs in the replayer: the calls at which a player that jumps about differs from one that runs every call once. */
async function compareWithPlainReplay([file, context]) {
  const capture = openCapture(file);
  const replay = new OpenReplay(capture);
  await replay.prepareSeeking();
  const draws = [...Array(capture.callCount).keys()].filter((call) => capture.call(call).fn.category === 'draw');
  const stops = draws.filter((_, n) => (draws.length - 1 - n) % Math.ceil(draws.length / 12) === 0);
  const plain = Object.assign(new Player(capture, context), { isEdited: true });
  const expected = new Map(stops.map((call) => [call, plain.seek(call).picture()?.pixels.toBase64()]));
  plain.release();
  const player = replay.playerFor(context);
  const differing = [...stops.toReversed(), stops.at(-1)].filter(
    (call) => player.seek(call).picture()?.pixels.toBase64() !== expected.get(call),
  );
  replay.close();
  return { differing, hasPlan: !!player.seekPlan };
}

for (const scene of ['three', 'three-effects', 'babylon', 'babylon-effects', 'pixi-effects', 'regl-effects']) {
  test(`seeks in ${scene} give the pictures of a plain replay`, { tag: '@long' }, async ({
    page,
    origin,
    replayer,
  }) => {
    await openScene(page, `${origin}/test/fixtures/scenes/${scene}.html?width=160`, { fromLoad: true });
    for (const { file, context } of [await captureFromLoad(page, 4), await captureMidRun(page, 2)]) {
      const result = await replayer.evaluate(compareWithPlainReplay, [file, context]);
      expect(result).toEqual({ differing: [], hasPlan: true });
    }
  });
}
