// Pages whose habits break other recorders.
import { expect } from '@playwright/test';
import { callsOf, expectExact, replay, test } from '../support/recorder-page.ts';

/** Runs with and without the recorder, as a library that leans on the identity and the classes of GL's objects. */
async function leanOnObjects() {
  const gl = kit.context();
  const create = () =>
    ['Buffer', 'Texture', 'Framebuffer', 'Renderbuffer', 'Program', 'Query', 'Sampler', 'VertexArray'].map((kind) => {
      const object = Object.freeze(gl[`create${kind}`]());
      return [object, kind];
    });
  const kinds = new Map(create());
  const extension = gl.getExtension('WEBGL_multi_draw');
  globalThis.gltape?.start();
  for (const [object, kind] of create()) kinds.set(object, kind);
  const bound = [...kinds].flatMap(([object, kind]) => {
    const [target, binding] = { Buffer: ['ARRAY_BUFFER', 'ARRAY_BUFFER'], Texture: ['TEXTURE_2D'] }[kind] ?? [];
    if (!target) return [];
    gl[`bind${kind}`](gl[target], object);
    return [gl.getParameter(binding ? gl.ARRAY_BUFFER_BINDING : gl.TEXTURE_BINDING_2D) === object];
  });
  const seen = {
    bound,
    classes: [gl, extension, ...kinds.keys()].map((object) => [String(object), Reflect.ownKeys(object)]),
    instances: [...kinds].map(
      ([object, kind]) => object instanceof globalThis[`WebGL${kind.replace('Array', 'ArrayObject')}`],
    ),
    context: [gl instanceof WebGL2RenderingContext, gl instanceof WebGLRenderingContext],
    same: [gl.canvas.getContext('webgl2') === gl, gl.getExtension('webgl_MULTI_draw') === extension],
    refused: [
      gl.canvas.getContext('webgl'),
      gl.canvas.getContext('2d'),
      document.createElement('canvas').getContext('2d').canvas.getContext('webgl2'),
      new OffscreenCanvas(1, 1).getContext('2d').canvas.getContext('webgl'),
      gl.getExtension('nothing'),
    ],
  };
  return { seen, file: await globalThis.gltape?.stop() };
}

test('objects keep their classes and identity, and getContext its nulls', async ({ hooked, plain, replayer }) => {
  const { seen } = await plain.evaluate(leanOnObjects);
  expect(seen).toMatchObject({ bound: [true, true, true, true], refused: [null, null, null, null, null] });
  const recorded = await hooked.evaluate(leanOnObjects);
  expect(recorded.seen).toEqual(seen);
  expect(new Set(callsOf(recorded.file).map(({ context }) => context))).toEqual(new Set([0]));
  expect((await replay(replayer, recorded.file)).obstacles).toEqual([]);
});

test('records under a strict CSP with Trusted Types, and causes no violation', async ({ page, origin, replayer }) => {
  await page.addInitScript(() => {
    globalThis.violations = [];
    addEventListener('securitypolicyviolation', ({ effectiveDirective }) => violations.push(effectiveDirective));
  });
  await page.goto(`${origin}/strict.html`);
  const run = await page.evaluate(async () => {
    const gl = kit.context();
    kit.cover(gl, '3 out vec4 c; void main() { c = vec4(at, 0, 1); }');
    const capture = gltape.capture({ stacks: true });
    await kit.frame();
    kit.draw(gl);
    const run = { pixels: kit.pixels(gl), file: await capture };
    // The test's own violation shows that the policy is in force, and is reported after any earlier one.
    const reported = new Promise((resolve) => addEventListener('securitypolicyviolation', resolve));
    await Promise.try(() => document.body.insertAdjacentHTML('beforeend', '<p>')).catch(() => reported);
    return { ...run, violations };
  });
  expect(run.violations).toEqual(['require-trusted-types-for']);
  await expectExact(replayer, run);
});

test('records a canvas in a closed shadow root, through a saved requestAnimationFrame and a wrapped context', async ({
  hooked,
  replayer,
}) => {
  const run = await hooked.evaluate(async () => {
    const real = kit.context();
    document.body.appendChild(document.createElement('div')).attachShadow({ mode: 'closed' }).append(real.canvas);
    // As a debugging layer does it: each method is replaced on the context itself.
    for (const name in real) if (typeof real[name] === 'function') real[name] = real[name].bind(real);
    const gl = new Proxy(real, { get: (target, name) => target[name] });
    const nextFrame = requestAnimationFrame.bind(window);
    for (const name of ['requestAnimationFrame', 'setTimeout', 'queueMicrotask']) window[name] = () => 0;
    let frame = 0;
    const shown = [];
    nextFrame(function step() {
      kit.dot(gl, frame++ % 32);
      shown.push(kit.pixels(gl));
      nextFrame(step);
    });
    await new Promise((resolve) => nextFrame(() => nextFrame(resolve)));
    return { file: await gltape.capture({ frames: 2 }), shown };
  });
  const dots = callsOf(run.file).flatMap(({ name, args }) => (name === 'scissor' ? [args[0]] : []));
  expect(dots).toEqual([dots[0], (dots[0] + 1) % 32]);
  await expectExact(replayer, { file: run.file, pixels: run.shown[dots[1]] });
});

/** Runs with and without the recorder, which starts and stops amid a query and transform feedback. */
async function interruptQueries() {
  const gl = kit.context();
  for (const format of [gl.RGBA32F, gl.DEPTH24_STENCIL8]) {
    kit.texture(gl);
    gl.texStorage2D(gl.TEXTURE_2D, 1, format, 4, 4);
  }
  const program = kit.program(
    gl,
    '3 uniform float add; out float v; void main() { v = float(gl_VertexID) + add; gl_Position = vec4(9); }',
    '3 out vec4 c; void main() { c = vec4(1); }',
    (program) => gl.transformFeedbackVaryings(program, ['v'], gl.INTERLEAVED_ATTRIBS),
  );
  gl.bindTransformFeedback(gl.TRANSFORM_FEEDBACK, gl.createTransformFeedback());
  gl.bindBufferBase(gl.TRANSFORM_FEEDBACK_BUFFER, 0, kit.buffer(gl, 36, gl.TRANSFORM_FEEDBACK_BUFFER));
  const targets = [gl.ANY_SAMPLES_PASSED, gl.TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN];
  const queries = targets.map(() => gl.createQuery());
  for (const [n, target] of targets.entries()) gl.beginQuery(target, queries[n]);
  gl.beginTransformFeedback(gl.TRIANGLES);
  const draw = (add) => {
    gl.uniform1f(gl.getUniformLocation(program, 'add'), add);
    kit.draw(gl);
  };
  draw(10);
  globalThis.gltape?.start();
  draw(20);
  await globalThis.gltape?.stop();
  draw(30);
  gl.endTransformFeedback();
  for (const target of targets) gl.endQuery(target);
  const written = new Float32Array(9);
  gl.getBufferSubData(gl.TRANSFORM_FEEDBACK_BUFFER, 0, written);
  while (!queries.every((query) => gl.getQueryParameter(query, gl.QUERY_RESULT_AVAILABLE))) await kit.frame();
  const results = queries.map((query) => gl.getQueryParameter(query, gl.QUERY_RESULT));
  const error = gl.getError();
  // This is renderable only once EXT_color_buffer_float is enabled.
  const texture = kit.texture(gl);
  gl.texStorage2D(gl.TEXTURE_2D, 1, gl.RGBA32F, 1, 1);
  kit.framebuffer(gl, { COLOR_ATTACHMENT0: texture });
  const rendersFloats = gl.checkFramebufferStatus(gl.FRAMEBUFFER) === gl.FRAMEBUFFER_COMPLETE;
  return { written: [...written], results, error, rendersFloats };
}

test('leaves running queries and transform feedback alone, and enables no extension', async ({ hooked, plain }) => {
  const expected = { written: [10, 11, 12, 20, 21, 22, 30, 31, 32], results: [0, 3], error: 0, rendersFloats: false };
  expect(await plain.evaluate(interruptQueries)).toEqual(expected);
  expect(await hooked.evaluate(interruptQueries)).toEqual(expected);
});

test('keeps what buffers, uniforms and readbacks used of a heap that grows or is shared', async ({
  hooked,
  replayer,
}) => {
  const run = await hooked.evaluate(() => {
    const gl = kit.context({ width: 8, height: 4 });
    const program = kit.cover(
      gl,
      '3 uniform B { vec4 ground; }; uniform mat2 turn; out vec4 c; void main() { c = ground + vec4(turn * at, 0, 0); }',
    );
    return kit.recordFrame(gl, () => {
      for (const [n, shared] of [false, true].entries()) {
        const memory = new WebAssembly.Memory({ initial: 256, maximum: 300, shared });
        /** Gives the whole heap, and where the values are: in a page that did not exist before. */
        const place = (values) => {
          const offset = (memory.grow(1) * 65536) / 4;
          const heap = new Float32Array(memory.buffer);
          heap.set(values, offset);
          return [heap, offset, values.length];
        };
        gl.bindBufferBase(gl.UNIFORM_BUFFER, 0, gl.createBuffer());
        const [heap, offset] = place([0.1, 0.2, n, 1]);
        gl.bufferData(gl.UNIFORM_BUFFER, heap, gl.STATIC_DRAW, offset, 4);
        heap.fill(0, offset);
        gl.bufferSubData(gl.UNIFORM_BUFFER, 4, ...place([0.3]));
        gl.uniformMatrix2fv(gl.getUniformLocation(program, 'turn'), false, ...place([0, 0.5, 0.7, n / 9]));
        gl.viewport(n * 4, 0, 4, 4);
        kit.draw(gl);
        gl.getBufferSubData(gl.UNIFORM_BUFFER, 0, ...place([0, 0, 0, 0]));
        gl.readPixels(n * 4, 0, 4, 4, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(memory.buffer), 1 << 20);
      }
    });
  });
  const sizes = callsOf(run.file).flatMap(({ args }) => args.flatMap((arg) => (arg?.bytes ? [arg.byteLength] : [])));
  expect(sizes).toEqual([16, 4, 16, 16, 64, 16, 4, 16, 16, 64, 128]);
  expect((await expectExact(replayer, run)).compared.readbacks).toBe(5);
});
