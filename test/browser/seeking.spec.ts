import { expect } from '@playwright/test';
import { test } from '../support/recorder-page.ts';
import { captureFromLoad, captureMidRun, openScene } from '../support/scenes.ts';

/** Runs in the page: random calls that overwrite, half overwrite and read each other's work, and a look now and then. */
async function recordRandomCalls({ seed, fromLoad }) {
  if (fromLoad) gltape.start();
  const gl = kit.context({ width: 8, height: 8, stencil: true });
  const random = kit.random(seed);
  const pick = (list) => list[Math.floor(random() * list.length)];
  const floats = (length) => Float32Array.from({ length }, () => random() * 3 - 1.5);
  const times = (length, make) => Array.from({ length }, (_, n) => make(n));
  const programs = times(2, () =>
    kit.program(
      gl,
      '3 layout(location = 0) in vec3 p; out vec2 at; void main() { at = p.xy; gl_Position = vec4(p.xy * 2., p.z * .6, 1); }',
      `3 in vec2 at; uniform sampler2D t; uniform float k[2]; uniform B { vec4 b; }; out vec4 c;
      void main() { c = fract(texture(t, at) + vec4(at, k[0], k[1]) + b); }`,
    ),
  );
  const places = programs.map((program) => ['t', 'k', 'k[1]'].map((name) => gl.getUniformLocation(program, name)));
  const blocks = times(2, () => kit.buffer(gl, floats(4), gl.UNIFORM_BUFFER));
  for (const n of [0, 1]) gl.bindBufferBase(gl.UNIFORM_BUFFER, n, blocks[n]);
  const buffers = times(3, () => kit.buffer(gl, floats(18)));
  const indices = times(2, (n) => kit.buffer(gl, Uint8Array.of(0, 1 + n, 5), gl.ELEMENT_ARRAY_BUFFER));
  const arrays = [gl.createVertexArray(), null].map((array) => {
    gl.bindVertexArray(array);
    gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, indices[0]);
    gl.vertexAttribPointer(0, 3, gl.FLOAT, false, 0, 0);
    gl.enableVertexAttribArray(0);
    return array;
  });
  const textures = times(4, (n) => {
    const texture = kit.texture(gl);
    gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA8, 8, 8, 0, gl.RGBA, gl.UNSIGNED_BYTE, kit.noise(256, n));
    return texture;
  });
  const depth = gl.createRenderbuffer();
  gl.bindRenderbuffer(gl.RENDERBUFFER, depth);
  gl.renderbufferStorage(gl.RENDERBUFFER, gl.DEPTH24_STENCIL8, 8, 8);
  const targets = times(3, (n) =>
    kit.framebuffer(gl, { COLOR_ATTACHMENT0: textures[n], ...(n > 0 && { DEPTH_STENCIL_ATTACHMENT: depth }) }),
  ).concat(null);
  gl.scissor(1, 1, 5, 5);
  gl.stencilOp(gl.KEEP, gl.INCR, gl.INVERT);
  gl.stencilFunc(gl.EQUAL, 0, 1);
  gl.blendFunc(gl.SRC_ALPHA, gl.ONE_MINUS_SRC_ALPHA);
  let used = 1;
  const seldom = () => random() < 0.2;
  const toggle = (cap) => () => (seldom() ? gl.enable(cap) : gl.disable(cap));
  const common = [
    () => gl.drawArrays(gl.TRIANGLES, pick([0, 3]), 3),
    () => gl.drawElements(gl.TRIANGLES, 3, gl.UNSIGNED_BYTE, 0),
    () => gl.clear(pick([0x4000, 0x4100, 0x4500, 0x4500, 0x100, 0x4501])),
    () => gl.bindFramebuffer(pick([gl.FRAMEBUFFER, gl.FRAMEBUFFER, gl.DRAW_FRAMEBUFFER]), pick(targets)),
    () => gl.bindTexture(gl.TEXTURE_2D, pick(textures)),
  ];
  const steps = [
    ...times(4, () => common).flat(),
    ...[gl.SCISSOR_TEST, gl.DEPTH_TEST, gl.STENCIL_TEST, gl.BLEND, gl.RASTERIZER_DISCARD].map(toggle),
    () => gl.clearColor(...floats(4)),
    () => gl.clearBufferfv(gl.COLOR, 0, [9, ...floats(4)], 1),
    () => gl.colorMask(true, !seldom(), true, true),
    () => gl.depthMask(!seldom()),
    () => gl.stencilMask(seldom() ? 2 : 0xff),
    () => gl.activeTexture(gl.TEXTURE0 + pick([0, 1])),
    () => {
      used = pick([0, 1]);
      gl.useProgram(programs[used]);
    },
    () => gl.uniform1i(places[used][0], pick([0, 1, 9999])),
    () => gl.uniform1fv(places[seldom() ? 1 - used : used][1], floats(pick([1, 2]))),
    () => gl.uniform1f(places[used][2], random()),
    () => gl.uniformBlockBinding(programs[used], 0, pick([0, 1])),
    () => gl.bindBufferBase(gl.UNIFORM_BUFFER, pick([0, 1]), pick(blocks)),
    () => gl.bufferSubData(gl.UNIFORM_BUFFER, pick([0, 8]), floats(2)),
    () => gl.bindVertexArray(pick(arrays)),
    () => gl.bindBuffer(gl.ARRAY_BUFFER, pick(buffers.slice(1))),
    () => gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, pick(indices)),
    () => gl.vertexAttribPointer(0, pick([2, 3, 5]), gl.FLOAT, false, 0, 0),
    () => gl.bufferData(gl.ARRAY_BUFFER, floats(pick([18, 24])), gl.STREAM_DRAW),
    () => gl.bufferSubData(gl.ARRAY_BUFFER, pick([0, 24, 60]), floats(pick([3, 9]))),
    () => gl.blitFramebuffer(0, 0, 8, 8, 0, 0, seldom() ? 4 : 8, 8, gl.COLOR_BUFFER_BIT, gl.NEAREST),
    () =>
      seed % 3 === 0 &&
      gl.getParameter(gl.TEXTURE_BINDING_2D) !== textures[3] &&
      gl.copyTexSubImage2D(gl.TEXTURE_2D, 0, 0, 0, 2, 2, 4, 4),
  ];
  if (!fromLoad) gltape.start();
  for (let frame = 0; frame < 4; frame++) {
    // As an engine would, so that what some targets and buffers held at the start does not matter for long.
    for (const target of targets.filter(() => random() < 0.6)) {
      gl.bindFramebuffer(gl.FRAMEBUFFER, target);
      gl.clear(0x4500);
      for (const offset of [0, 8]) gl.bufferSubData(gl.UNIFORM_BUFFER, offset, floats(2));
    }
    for (let n = 0; n < 250; n++) {
      pick(steps)();
      if (random() < 0.06) kit.pixels(gl, 8, 8);
    }
    if (seed % 2 === 0) gltape.endFrame();
    else await kit.frame();
  }
  return gltape.stop();
}

/** Runs in the replayer: visits each of the page's looks in a random order, and counts what differs. */
async function visitLooks(file) {
  const capture = openCapture(file);
  const replay = new OpenReplay(capture);
  const { verdict } = await replay.verify();
  await replay.prepareSeeking();
  const player = replay.playerFor(0);
  const random = kit.random(1);
  const looks = [...Array(capture.callCount).keys()].filter((call) => capture.call(call).fn.name === 'readPixels');
  const canvases = new Set();
  const differing = looks
    .map((call) => ({ call, rank: random() }))
    .sort((a, b) => a.rank - b.rank)
    .filter(({ call }) => {
      const record = player.seekPosition(capture.positionOf(call)).step();
      canvases.add(player.executor.context.canvas);
      return record.args[6].bytes.join() !== player.executor.readBack.join();
    });
  // The state model passes over the same calls.
  const modelAt = (cursor, call) =>
    JSON.stringify(cursor.seek(call).contexts[0], (key, value) =>
      key === 'owner' ? undefined : value instanceof Map ? [...value].sort(([a], [b]) => (a < b ? -1 : 1)) : value,
    );
  for (const call of looks.filter((_, n) => n % 8 === 0).reverse()) {
    if (modelAt(replay.inspections.cursor, call) !== modelAt(new StateCursor(capture), call))
      differing.push({ state: call });
  }
  const { tape } = capture;
  const leftOut = [...player.shortcuts.lifetimes.keys()].filter((at) => player.shortcuts.lifetimes[at] < tape.length);
  const drawsLeftOut = leftOut.filter((at) => tape.functionAt(at).category === 'draw').length;
  replay.close();
  return { verdict, looks: looks.length, differing, contexts: canvases.size, drawsLeftOut };
}

test('a seek that leaves calls out sees what the page saw, on one context', async ({ hooked, replayer }) => {
  const first = Number(process.env.GLTAPE_SEED ?? 1);
  for (let seed = first; seed < first + Number(process.env.GLTAPE_RUNS ?? 2); seed++) {
    for (const fromLoad of [true, false]) {
      await hooked.reload();
      const file = await hooked.evaluate(recordRandomCalls, { seed, fromLoad });
      const { looks, drawsLeftOut, ...result } = await replayer.evaluate(visitLooks, file);
      expect(result, `seed ${seed}, from load: ${fromLoad}`).toEqual({ verdict: 'exact', differing: [], contexts: 1 });
      expect(looks).toBeGreaterThan(30);
      expect(drawsLeftOut).toBeGreaterThan(0);
    }
  }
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
  return { differing, hasShortcuts: !!player.shortcuts };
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
      expect(result).toEqual({ differing: [], hasShortcuts: true });
    }
  });
}
