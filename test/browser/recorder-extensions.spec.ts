import { expect } from '@playwright/test';
import { lastCanvasPaint, listPaints } from '../../analysis/images/paint-targets.ts';
import { openCapture } from '../../core/format/container/open.ts';
import { callsOf, expectExact, test } from '../support/recorder-page.ts';

/** Expects a picture at the call that the command and the panel choose by themselves. */
function expectKeptAtLoss(replayer, run, context) {
  const { call } = lastCanvasPaint(listPaints(openCapture(run.file)), context);
  return expectExact(replayer, run, { context, call, notes: [/lost during the capture/] });
}

for (const fromLoad of [true, false]) {
  const when = fromLoad ? 'from load' : 'mid-run';

  test(`replays WebGL 1's vertex arrays, instancing and multi-draw, ${when}`, async ({ hooked, replayer }) => {
    const run = await hooked.evaluate(async (fromLoad) => {
      if (fromLoad) gltape.start();
      const gl = kit.context({ api: 'webgl' });
      const [arrays, instancing, multi] = ['OES_vertex_array_object', 'ANGLE_instanced_arrays', 'WEBGL_multi_draw'].map(
        (name) => gl.getExtension(name),
      );
      const program = kit.program(
        gl,
        'attribute float x, y; void main() { gl_Position = vec4(x, y, 0, 1); gl_PointSize = 2.; }',
        'void main() { gl_FragColor = vec4(1); }',
      );
      const vertexArray = arrays.createVertexArrayOES();
      arrays.bindVertexArrayOES(vertexArray);
      kit.buffer(gl, Float32Array.of(-0.75, -0.25, 0.25, 0.75));
      kit.buffer(gl, Uint8Array.of(3, 2, 1, 0), gl.ELEMENT_ARRAY_BUFFER);
      for (const [divisor, name] of ['x', 'y'].entries()) {
        const location = gl.getAttribLocation(program, name);
        gl.vertexAttribPointer(location, 1, gl.FLOAT, false, 0, 0);
        gl.enableVertexAttribArray(location);
        instancing.vertexAttribDivisorANGLE(location, divisor);
      }
      arrays.bindVertexArrayOES(null);
      if (!fromLoad) gltape.start();
      arrays.bindVertexArrayOES(vertexArray);
      const heap = Int32Array.of(9, 0, 3, 1, 1, 4, 2);
      const { POINTS, UNSIGNED_BYTE } = gl;
      [
        () => instancing.drawElementsInstancedANGLE(POINTS, 3, UNSIGNED_BYTE, 1, 2),
        () => multi.multiDrawArraysWEBGL(POINTS, heap, 1, heap, 3, 2),
        () => multi.multiDrawArraysInstancedWEBGL(POINTS, heap, 1, heap, 3, heap, 5, 2),
        () => multi.multiDrawElementsInstancedWEBGL(POINTS, [1, 2], 0, UNSIGNED_BYTE, [0, 2], 0, heap, 5, 2),
      ].forEach((draw, n) => {
        gl.viewport((n % 2) * 16, (n >> 1) * 16, 16, 16);
        draw();
      });
      heap.fill(0);
      return { pixels: kit.pixels(gl), file: await gltape.stop() };
    }, fromLoad);
    // Each point is four pixels of four bytes.
    expect(run.pixels.filter(Boolean).length / 16).toBe(6 + 2 + 6 + 8);
    await expectExact(replayer, run);
  });

  test(`replays blend state that differs between draw buffers, ${when}`, async ({ hooked, replayer }) => {
    const run = await hooked.evaluate(async (fromLoad) => {
      if (fromLoad) gltape.start();
      const gl = kit.context();
      const indexed = gl.getExtension('OES_draw_buffers_indexed');
      const [first, second] = [1, 2].map((seed) => {
        const texture = kit.texture(gl);
        gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA8, 16, 32, 0, gl.RGBA, gl.UNSIGNED_BYTE, kit.noise(2048, seed));
        return texture;
      });
      kit.framebuffer(gl, { COLOR_ATTACHMENT0: first, COLOR_ATTACHMENT1: second });
      gl.drawBuffers([gl.COLOR_ATTACHMENT0, gl.COLOR_ATTACHMENT1]);
      // Reading this one back takes a draw, which must neither use nor lose the indexed state.
      kit.texture(gl);
      gl.texStorage2D(gl.TEXTURE_2D, 1, gl.R16F, 2, 2);
      kit.cover(gl, '3 layout(location = 0) out vec4 c[2]; void main() { c[0] = c[1] = vec4(at, .3, .5); }');
      indexed.enableiOES(gl.BLEND, 1);
      indexed.blendFuncSeparateiOES(1, gl.SRC_ALPHA, gl.ONE, gl.ONE, gl.ONE);
      indexed.blendEquationiOES(1, gl.FUNC_REVERSE_SUBTRACT);
      indexed.colorMaskiOES(0, true, false, true, true);
      if (!fromLoad) gltape.start();
      kit.draw(gl);
      indexed.blendFunciOES(1, gl.DST_COLOR, gl.ONE);
      kit.draw(gl);
      gl.bindFramebuffer(gl.DRAW_FRAMEBUFFER, null);
      for (const n of [0, 1]) {
        gl.readBuffer(gl.COLOR_ATTACHMENT0 + n);
        gl.blitFramebuffer(0, 0, 16, 32, n * 16, 0, n * 16 + 16, 32, gl.COLOR_BUFFER_BIT, gl.NEAREST);
      }
      gl.bindFramebuffer(gl.FRAMEBUFFER, null);
      return { pixels: kit.pixels(gl), file: await gltape.stop() };
    }, fromLoad);
    expect((await expectExact(replayer, run)).errors).toEqual([]);
  });
}

test('passes on an extension function that the table lacks, and says so', async ({ page, origin, replayer }) => {
  // A later browser, whose extension has one more function.
  await page.addInitScript(() => {
    const extension = new OffscreenCanvas(1, 1).getContext('webgl2').getExtension('WEBGL_multi_draw');
    Object.getPrototypeOf(extension).futureWEBGL = function (a, b) {
      if (a < 0) throw new RangeError('negative');
      return [String(this), a + b];
    };
  });
  await page.goto(`${origin}/hooked.html`);
  const run = await page.evaluate(async () => {
    const gl = kit.context();
    const extension = gl.getExtension('WEBGL_multi_draw');
    const answers = [extension.futureWEBGL(1, 2)];
    const calledWhileIdle = await kit.recordFrame(gl, () => kit.dot(gl, 0));
    const run = await kit.recordFrame(gl, () => {
      answers.push(extension.futureWEBGL(3, 4), Promise.try(() => extension.futureWEBGL(-1)).catch(String));
      kit.dot(gl, 1);
    });
    return { ...run, calledWhileIdle, answers: await Promise.all(answers) };
  });
  const owner = '[object WebGLMultiDraw]';
  expect(run.answers).toEqual([[owner, 3], [owner, 7], 'RangeError: negative']);
  for (const each of [run.calledWhileIdle, run])
    await expectExact(replayer, each, { notes: [/futureWEBGL, which gltape does not know/] });
});

for (const api of ['webgl2', 'webgl']) {
  test(`keeps both lives of a ${api} context that is lost and restored in mid-capture`, async ({
    hooked,
    replayer,
  }) => {
    const { file, lives, whileLost, after } = await hooked.evaluate(async (api) => {
      const gl = kit.context({ api });
      const loss = gl.getExtension('WEBGL_lose_context');
      const event = (name) => new Promise((resolve) => gl.canvas.addEventListener(name, resolve, { once: true }));
      gl.canvas.addEventListener('webglcontextlost', (lost) => lost.preventDefault());
      const setUp = (blue) => kit.cover(gl, `void main() { gl_FragColor = vec4(at, ${blue}, 1); }`);
      const draw = () => {
        kit.draw(gl);
        return kit.pixels(gl);
      };
      const stale = setUp(0);
      gltape.start();
      const lives = [draw()];
      loss.loseContext();
      kit.draw(gl);
      const whileLost = [gl.getError(), gl.getError(), gl.isContextLost()];
      await event('webglcontextlost');
      await kit.shown();
      gl.canvas.width = 20;
      loss.restoreContext();
      await event('webglcontextrestored');
      setUp(1);
      gl.useProgram(stale);
      whileLost.push(gl.getError());
      lives.push(draw());
      const file = await gltape.stop();
      await kit.shown();
      return { file, lives, whileLost, after: await kit.recordFrame(gl, draw) };
    }, api);
    expect(whileLost).toEqual([0x9242, 0, true, 0x502]);
    expect(openCapture(file).manifest.contexts.map(({ width }) => width)).toEqual([32, 20]);
    for (const [context, pixels] of lives.entries()) await expectKeptAtLoss(replayer, { file, pixels }, context);
    await expectExact(replayer, after);
  });
}

test('a capture of several frames goes on across a resize, and ends at a loss for good', async ({
  hooked,
  replayer,
}) => {
  const run = await hooked.evaluate(async () => {
    const gl = kit.context({ preserveDrawingBuffer: true });
    kit.dot(gl, 0);
    await kit.shown();
    const capture = gltape.capture({ frames: 10 });
    let pixels = [];
    // Setting the same size again is a case of its own.
    for (const [x, width] of [32, 12, 12, 40].entries()) {
      await kit.shown();
      gl.canvas.width = width;
      kit.dot(gl, x + 1);
      pixels = kit.pixels(gl);
    }
    await kit.shown();
    gl.getExtension('WEBGL_lose_context').loseContext();
    const late = new Promise((resolve) => setTimeout(resolve, 20_000));
    return { pixels, file: await Promise.race([capture, late]) };
  });
  expect(run.file, 'the capture ends').toBeDefined();
  expect(openCapture(run.file).frameCount).toBe(4);
  expect(callsOf(run.file).filter(({ name }) => name === 'clear')).toHaveLength(4);
  await expectKeptAtLoss(replayer, run, 0);
});
