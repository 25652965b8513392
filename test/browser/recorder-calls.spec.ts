import { expect } from '@playwright/test';
import { openCapture } from '../../core/format/container/open.ts';
import { numbersOf } from '../../core/format/data-view.ts';
import { callsOf, expectExact, test } from '../support/recorder-page.ts';

test('names objects, groups calls, and keeps stacks when asked', async ({ hooked }) => {
  const [plain, traced] = await hooked.evaluate(async () => {
    const gl = kit.context();
    const early = gl.createBuffer();
    gltape.label(early, 'early <b>');
    const files = [];
    for (const stacks of [false, true]) {
      gltape.start({ stacks });
      gltape.pushGroup('pass');
      (function bindEarly() {
        gl.bindBuffer(gl.ARRAY_BUFFER, early);
      })();
      gltape.popGroup();
      gltape.label(gl.createTexture(), 'late');
      files.push(await gltape.stop());
    }
    return files;
  });
  const events = (file) => {
    const { tape } = openCapture(file);
    const records = Array.from({ length: tape.length - tape.snapshotLength }, (_, n) =>
      tape.recordAt(tape.snapshotLength + n),
    );
    return records.filter(({ fn }) => /Group|stack/.test(fn.name)).map(({ fn, args }) => [fn.name, ...args]);
  };
  const [bind, create] = callsOf(plain).map(({ args, result }) => openCapture(plain).ref(args[1] ?? result));
  expect([bind, create]).toMatchObject([
    { kind: 'buffer', label: 'early <b>' },
    { kind: 'texture', label: 'late' },
  ]);
  expect(events(plain)).toEqual([['@pushGroup', 'pass'], ['@popGroup']]);
  expect(events(traced)[1]).toEqual(['@stack', expect.stringMatching(/^(at bindEarly |bindEarly@)/)]);
});

test('says what is wrong with a call to the page API', async ({ hooked }) => {
  const messages = await hooked.evaluate(async () => {
    const failure = (act) =>
      Promise.try(act).then(
        () => 'no error',
        ({ message }) => message,
      );
    const found = [
      await failure(gltape.stop),
      await failure(() => gltape.capture({ frames: 0 })),
      await failure(() => gltape.capture({ canvas: '#c' })),
    ];
    gltape.start();
    return [...found, await failure(gltape.start), await failure(gltape.capture)];
  });
  expect(messages).toEqual(
    [/not recording/, /whole number/, /canvas element/, /already recording/, /already recording/].map((text) =>
      expect.stringMatching(text),
    ),
  );
});

test('keeps only the addressed range of a heap, as it was at the call', async ({ hooked, replayer }) => {
  const run = await hooked.evaluate(() => {
    const gl = kit.context({ width: 4, height: 4 });
    const heap = kit.noise(8 << 20);
    const floats = new Float32Array(heap.buffer);
    const program = kit.cover(
      gl,
      '3 uniform sampler2D t; uniform vec4 tint; out vec4 c; void main() { c = texture(t, at) * tint; }',
    );
    return kit.recordFrame(gl, () => {
      kit.buffer(gl, 16);
      gl.bufferData(gl.ARRAY_BUFFER, floats, gl.STATIC_DRAW, 1000, 5);
      gl.bufferSubData(gl.ARRAY_BUFFER, 4, heap, 77, 3);
      gl.getBufferSubData(gl.ARRAY_BUFFER, 0, heap, 5000, 20);
      kit.texture(gl);
      gl.pixelStorei(gl.UNPACK_ROW_LENGTH, 6);
      gl.pixelStorei(gl.UNPACK_SKIP_ROWS, 1);
      gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA8, 4, 4, 0, gl.RGBA, gl.UNSIGNED_BYTE, heap, 1 << 20);
      floats.set([1, 0.5, 1, 1], 300);
      gl.uniform4fv(gl.getUniformLocation(program, 'tint'), floats, 300, 4);
      heap.fill(0);
      kit.draw(gl);
    });
  });
  const sizes = callsOf(run.file).flatMap(({ name, args }) =>
    args.flatMap((arg) => (arg?.bytes ? [[name, arg.type, arg.byteLength]] : [])),
  );
  expect(sizes).toEqual([
    ['bufferData', 'Float32Array', 20],
    ['bufferSubData', 'Uint8Array', 3],
    ['getBufferSubData', 'Uint8Array', 20],
    ['texImage2D', 'Uint8Array', 4 * 24 + 16],
    ['uniform4fv', 'Float32Array', 16],
    ['readPixels', 'Uint8Array', 64],
  ]);
  await expectExact(replayer, run);
});

test('records arguments as GL converts them', async ({ hooked }) => {
  const file = await hooked.evaluate(() => {
    const gl = kit.context();
    gltape.start();
    gl.viewport('1', 2.9, null, 2 ** 32 + 5);
    gl.colorMask(1, 0, 'yes', undefined);
    gl.bindBuffer(gl.ARRAY_BUFFER, undefined);
    gl.vertexAttrib2fv(0, [0.5, '2']);
    gl.drawBuffers(new Set([gl.BACK]));
    return gltape.stop();
  });
  expect(callsOf(file).map(({ args }) => args.map((arg) => (arg?.bytes ? numbersOf(arg) : arg)))).toEqual([
    [1, 2, 0, 5],
    [true, false, true, false],
    [0x8892, 0],
    [0, [0.5, 2]],
    [[0x405]],
  ]);
});

/** Runs with and without the recorder, and gives everything that a page could notice. */
async function observe() {
  const gl = kit.context({ stencil: true, preserveDrawingBuffer: true });
  const thrown = (act) => Promise.try(act).then(String, String);
  const depth = kit.texture(gl);
  gl.texStorage2D(gl.TEXTURE_2D, 1, gl.DEPTH24_STENCIL8, 4, 4);
  const color = kit.texture(gl);
  gl.texImage2D(gl.TEXTURE_2D, 0, gl.RG8, 4, 4, 0, gl.RG, gl.UNSIGNED_BYTE, kit.noise(32));
  kit.cover(gl, '3 out vec4 c; void main() { c = vec4(at, 0, 1); }');
  kit.draw(gl);
  const objects = [
    color,
    kit.framebuffer(gl, { COLOR_ATTACHMENT0: color, DEPTH_STENCIL_ATTACHMENT: depth }),
    gl.getParameter(gl.CURRENT_PROGRAM),
  ];
  for (const target of [gl.PIXEL_PACK_BUFFER, gl.PIXEL_UNPACK_BUFFER, gl.COPY_READ_BUFFER])
    objects.push(kit.buffer(gl, 64, target));
  gl.activeTexture(gl.TEXTURE3);
  gl.pixelStorei(gl.PACK_ROW_LENGTH, 9);
  for (const cap of [gl.BLEND, gl.SCISSOR_TEST, gl.RASTERIZER_DISCARD, gl.CULL_FACE]) gl.enable(cap);
  gl.colorMask(true, false, true, false);
  gl.enable(0);
  gl.lineWidth(-1);

  globalThis.gltape?.start();
  gl.drawArrays(gl.POINTS, 0, -1);
  const errors = [gl.getError(), gl.getError(), gl.getError()].sort();
  const exceptions = await Promise.all(
    [() => gl.bindBuffer(), () => gl.bindBuffer(0, {}), () => gl.uniform1fv(null, 5), () => gl.clear.call({}, 0)].map(
      thrown,
    ),
  );
  await globalThis.gltape?.stop();

  const pnames = Object.entries(WebGL2RenderingContext).filter(([name]) => !/VERSION|VENDOR|RENDERER/.test(name));
  const state = pnames
    .map(([name, pname]) => [name, gl.getParameter(pname)])
    .map(([name, value]) => `${name} ${objects.includes(value) ? objects.indexOf(value) : value}`);
  const shape = Object.entries(Object.getOwnPropertyDescriptors(WebGL2RenderingContext.prototype)).map(
    ([name, { value, enumerable, writable }]) => [name, value?.name, value?.length, enumerable, writable].join(),
  );
  const own = [gl, gl.canvas, ...objects].map((object) => Reflect.ownKeys(object).length);
  gl.bindFramebuffer(gl.FRAMEBUFFER, null);
  gl.bindBuffer(gl.PIXEL_PACK_BUFFER, null);
  gl.pixelStorei(gl.PACK_ROW_LENGTH, 0);
  return {
    errors,
    exceptions,
    state,
    shape,
    own,
    pixels: kit.pixels(gl),
    missing: document.createElement('canvas').getContext('nothing'),
  };
}

test("the page can't tell that it is recorded", async ({ hooked, plain }) => {
  const expected = await plain.evaluate(observe);
  expect(expected.errors).toEqual(process.env.GLTAPE_TEST_FIREFOX ? [0, 0, 0x500] : [0, 0x500, 0x501]);
  expect(await hooked.evaluate(observe)).toEqual(expected);
});

test('records through cached methods, and through patches that the page makes', async ({ hooked }) => {
  const file = await hooked.evaluate(() => {
    const gl = kit.context();
    const clear = gl.clear.bind(gl);
    const { multiDrawArraysWEBGL } = Object.getPrototypeOf(gl.getExtension('WEBGL_multi_draw'));
    const { prototype } = WebGL2RenderingContext;
    const { flush } = prototype;
    prototype.readPixels = () => {
      throw new Error("The recorder used the page's patch.");
    };
    prototype.finish = function () {
      flush.call(this);
    };
    gltape.start();
    clear(gl.COLOR_BUFFER_BIT);
    multiDrawArraysWEBGL.call(gl.getExtension('WEBGL_multi_draw'), gl.POINTS, [0], 0, [0], 0, 1);
    gl.finish();
    return gltape.stop();
  });
  expect(callsOf(file).map(({ name }) => name)).toEqual(['clear', 'getExtension', 'multiDrawArraysWEBGL', 'flush']);
  expect(openCapture(file).manifest.notes).toEqual([]);
});
