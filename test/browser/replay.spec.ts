import { expect } from '@playwright/test';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { hashBytes } from '../../core/format/hash.ts';
import { callsOf, expectExact, replay, test } from '../support/recorder-page.ts';

/** A frame in which each step changes or deletes something that the steps before it drew with. */
async function recordSteps(fromLoad) {
  if (fromLoad) gltape.start();
  const gl = kit.context({ width: 16, height: 16 });
  const program = kit.cover(
    gl,
    'uniform sampler2D t; uniform float k; void main() { gl_FragColor = fract(texture2D(t, at) + at.xyxy * .3 + k); }',
  );
  const k = gl.getUniformLocation(program, 'k');
  const [target, texture] = [1, 2].map((seed) => {
    const made = kit.texture(gl);
    gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, 16, 16, 0, gl.RGBA, gl.UNSIGNED_BYTE, kit.noise(1024, seed));
    return made;
  });
  const framebuffer = kit.framebuffer(gl, { COLOR_ATTACHMENT0: target });
  gl.bindFramebuffer(gl.FRAMEBUFFER, null);
  const steps = [
    () => {},
    () => gl.uniform1f(k, 0.3),
    () => gl.texSubImage2D(gl.TEXTURE_2D, 0, 0, 0, 8, 8, gl.RGBA, gl.UNSIGNED_BYTE, kit.noise(256, 3)),
    () => gl.bufferSubData(gl.ARRAY_BUFFER, 8, new Float32Array([0.9])) ?? kit.clear(gl, 0.5),
    () => gl.bindTexture(gl.TEXTURE_2D, target),
    () => {
      gl.bindTexture(gl.TEXTURE_2D, texture);
      gl.bindFramebuffer(gl.FRAMEBUFFER, framebuffer);
      kit.draw(gl);
      gl.deleteFramebuffer(framebuffer);
      gl.bindTexture(gl.TEXTURE_2D, target);
    },
    () => gl.deleteTexture(target),
    () => gl.enable(gl.BLEND) ?? gl.blendFunc(gl.ONE, gl.ONE),
    () =>
      gl.beginQuery(gl.ANY_SAMPLES_PASSED, gl.createQuery()) ??
      gl.linkProgram(program) ??
      gl.colorMask(true, false, false, true),
    () => Object.assign(gl.canvas, { width: 20 }),
    () => {
      const modes = gl.getExtension('WEBGL_polygon_mode');
      // Firefox lacks it.
      if (modes) modes.polygonModeWEBGL(gl.FRONT_AND_BACK, 0x1b01);
      else gl.colorMask(false, true, true, true);
    },
  ];
  if (!fromLoad) gltape.start();
  const pictures = steps.map((step) => {
    step();
    kit.draw(gl);
    return kit.pixels(gl).join();
  });
  return { pictures, file: await gltape.stop() };
}

for (const fromLoad of [false, true]) {
  test(`gives the page's picture at any call, in any order, ${fromLoad ? 'from load' : 'mid-run'}`, async ({
    hooked,
    replayer,
  }) => {
    const { pictures, file } = await hooked.evaluate(recordSteps, fromLoad);
    expect(pictures.map((picture) => pictures.indexOf(picture))).toEqual([...pictures.keys()]);
    const calls = callsOf(file)
      .filter(({ name }) => name === 'readPixels')
      .map(({ index }) => index - 1);
    const order = [...calls.keys(), ...[...calls.keys()].reverse(), 9, 2, 8, 0, 6, 4, 10, 1];
    const found = await replayer.evaluate(
      async ([file, calls]) => {
        const service = createReplayService();
        await service.open(file);
        const seen = [];
        for (const call of calls) seen.push((await service.pictureAt(call, 0)).pixels.join());
        await service.close();
        return seen;
      },
      [file, order.map((step) => calls[step])],
    );
    expect(found.map((picture) => pictures.indexOf(picture))).toEqual(order);
  });
}

test('steps back on the same context, and remakes only what the frame changed', async ({ hooked, replayer }) => {
  const { file } = await hooked.evaluate(recordSteps, false);
  const upload = callsOf(file).find(({ name }) => name === 'texSubImage2D').index;
  const remade = await replayer.evaluate(
    ([file, upload]) => {
      const player = new Player(openCapture(file), 0).seek(upload);
      const { context, objects } = player.executor;
      const before = new Map(objects);
      const { executor } = player.seek(0);
      const kinds = [...executor.objects]
        .filter(([id, { handle }]) => before.get(id)?.handle !== handle)
        .map(([, { kind }]) => kind);
      player.release();
      return { sameContext: executor.context === context, kinds };
    },
    [file, upload],
  );
  expect(remade).toEqual({ sameContext: true, kinds: ['texture'] });
});

/** With `ask`, the page asks for each call's error itself. */
async function makeMistakes(ask) {
  const [gl, other] = [kit.context(), kit.context()];
  const program = kit.cover(gl, '3 uniform float k; out vec4 c; void main() { c = vec4(at, k, 1); }');
  const outdated = gl.getUniformLocation(program, 'k');
  gl.linkProgram(program);
  const [buffer, shader, foreign] = [gl.createBuffer(), gl.createShader(gl.VERTEX_SHADER), other.createTexture()];
  gl.deleteBuffer(buffer);
  gl.deleteShader(shader);
  kit.texture(gl);
  const mistakes = [
    () => gl.enable(1),
    () => gl.bindBuffer(gl.ARRAY_BUFFER, buffer),
    () => gl.compileShader(shader),
    () => gl.bindTexture(gl.TEXTURE_2D, foreign),
    () => gl.uniform1f(outdated, 1),
    () => gl.getParameter(1),
    () => gl.clearBufferfv(gl.COLOR, 0, [0, 0, 0, 0], 2),
    () => gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, 4, 4, 0, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(99), 50),
    () => gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, 4, 4, 0, gl.RGBA, gl.UNSIGNED_BYTE, new Float32Array(99)),
    () => gl.texSubImage2D(gl.TEXTURE_2D, 0, 5, 5, gl.RGBA, gl.UNSIGNED_BYTE, new ImageData(4, 4)),
    () => gl.readPixels(0, 0, 9, 9, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4)),
    () => gl.drawElements(gl.TRIANGLES, 3, gl.UNSIGNED_SHORT, 0),
  ];
  globalThis.gltape?.start();
  const errors = mistakes.map((mistake, n) => {
    for (let filler = 0; filler < 99; filler++) gl.depthMask(true);
    mistake();
    return (
      ask && {
        call: n * 100 + 99,
        error: ['INVALID_ENUM', 'INVALID_VALUE', 'INVALID_OPERATION'][gl.getError() - gl.INVALID_ENUM],
      }
    );
  });
  kit.draw(gl);
  for (let n = 0; n < 4; n++) gl.getError();
  return { errors, pixels: kit.pixels(gl), file: await globalThis.gltape?.stop() };
}

test('finds the error that each call raised, though the page never asked', async ({ hooked, plain, replayer }) => {
  const { errors } = await plain.evaluate(makeMistakes, true);
  const result = await expectExact(replayer, await hooked.evaluate(makeMistakes, false));
  expect(result.errors).toEqual(errors);
  expect(result.compared.errors).toBe(4);
});

test('a refused getter raises its error, whatever it answered', async ({ hooked, replayer }) => {
  const { file, errors } = await hooked.evaluate(async () => {
    gltape.start();
    const gl = kit.context();
    // Firefox raises no error when it is asked about a renderbuffer and none is bound.
    gl.bindRenderbuffer(gl.RENDERBUFFER, gl.createRenderbuffer());
    const errors = [
      () => gl.getBufferParameter(gl.ARRAY_BUFFER, gl.BUFFER_SIZE),
      () => gl.getBufferParameter(gl.ARRAY_BUFFER, gl.BUFFER_USAGE),
      () => gl.getRenderbufferParameter(gl.RENDERBUFFER, gl.BLEND),
      () => gl.getTexParameter(gl.TEXTURE_2D, gl.TEXTURE_WRAP_S),
      () => gl.getFramebufferAttachmentParameter(gl.FRAMEBUFFER, gl.BLEND, gl.FRAMEBUFFER_ATTACHMENT_RED_SIZE),
      () => gl.getInternalformatParameter(gl.RENDERBUFFER, gl.BLEND, gl.SAMPLES),
      () => gl.getIndexedParameter(gl.UNIFORM_BUFFER_SIZE, 9999),
      () => gl.getSamplerParameter(gl.createSampler(), gl.BLEND),
      () => gl.getQueryParameter(gl.createQuery(), gl.QUERY_RESULT),
      () => gl.getSyncParameter(gl.fenceSync(gl.SYNC_GPU_COMMANDS_COMPLETE, 0), gl.BLEND),
      () => gl.getProgramParameter(gl.createProgram(), gl.BLEND),
      () => gl.getShaderParameter(gl.createShader(gl.VERTEX_SHADER), gl.BLEND),
      () => gl.getActiveUniforms(gl.createProgram(), [3], gl.UNIFORM_TYPE),
      () => gl.getActiveUniformBlockName(gl.createProgram(), 3),
      () => gl.getVertexAttrib(9999, gl.VERTEX_ATTRIB_ARRAY_SIZE),
      () => gl.getQuery(gl.BLEND, gl.CURRENT_QUERY),
      () => gl.getParameter(1),
    ].map((ask) => {
      ask();
      return gl.getError();
    });
    return { errors, file: await gltape.stop() };
  });
  expect(errors).not.toContain(0);
  expect((await expectExact(replayer, { file })).errors).toHaveLength(errors.length);
});

/** Changes text among a capture's strings, as if another machine gave it another meaning. */
function withStringChanged(file, from, to) {
  const entries = unzipSync(file);
  entries['strings.json'] = strToU8(strFromU8(entries['strings.json']).replaceAll(from, to));
  const manifest = JSON.parse(strFromU8(entries['manifest.json']));
  manifest.checksums['strings.json'] = hashBytes(entries['strings.json']);
  return zipSync({ ...entries, 'manifest.json': strToU8(JSON.stringify(manifest)) });
}

test('says where a replay differs, and what the machine lacks', async ({ hooked, replayer }) => {
  const { file } = await hooked.evaluate(() => {
    const gl = kit.context();
    gl.getExtension('EXT_color_buffer_float');
    kit.cover(gl, '3 out vec4 c; void main() { c = vec4(at.x < .25); }');
    return kit.recordFrame(gl, () => kit.draw(gl));
  });
  const shifted = await replay(replayer, withStringChanged(file, '< .25', '< .5'));
  expect(shifted.verdict).toBe('differs');
  expect(shifted.mismatches).toMatchObject([
    { kind: 'readback', call: 1 },
    { kind: 'picture', differingPixels: 8 * 32 },
  ]);

  const broken = await replay(replayer, withStringChanged(file, '< .25', '< oops'));
  expect(broken.mismatches.map(({ kind }) => kind)).toContain('error');
  expect(broken.message).toContain('does not link on this machine');

  const lacking = await replay(replayer, withStringChanged(file, 'EXT_color_buffer_float', 'EXT_of_another_machine'));
  expect(lacking).toMatchObject({
    verdict: 'exact',
    obstacles: [{ message: 'This browser lacks the extension EXT_of_another_machine.' }],
  });
});

test("uses the page's attribute locations where this linker would choose others", async ({ hooked, replayer }) => {
  const run = await hooked.evaluate(() => {
    const gl = kit.context();
    kit.program(
      gl,
      '3 layout(location = 5) in vec4 p; void main() { gl_Position = p; gl_PointSize = 4.; }',
      '3 out vec4 c; void main() { c = vec4(1); }',
    );
    gl.vertexAttrib2f(5, 0.5, 0.5);
    return kit.recordFrame(gl, () => gl.drawArrays(gl.POINTS, 0, 1));
  });
  await expectExact(replayer, { ...run, file: withStringChanged(run.file, 'layout(location = 5) ', '') });
});

test('does not call a replay exact when there is nothing to compare', async ({ hooked, replayer }) => {
  const file = await hooked.evaluate(() => {
    gltape.start();
    kit.context().createBuffer();
    return gltape.stop();
  });
  expect((await replay(replayer, file)).verdict).toBe('unverified');
});
