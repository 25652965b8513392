import { expect } from '@playwright/test';
import { bundleForPage, expectExact, replay, test } from '../support/recorder-page.ts';

/** Makes a real context admit to less than it has. */
function beModest() {
  const { prototype } = WebGL2RenderingContext;
  const { getExtension, getParameter, getSupportedExtensions } = prototype;
  const missing = /multi_draw|base_vertex|astc/;
  const limits = { [prototype.MAX_TEXTURE_SIZE]: 64, [prototype.MAX_SAMPLES]: 0, [prototype.MAX_VERTEX_ATTRIBS]: 8 };
  prototype.getExtension = function (name) {
    return missing.test(name) ? null : getExtension.call(this, name);
  };
  prototype.getSupportedExtensions = function () {
    return getSupportedExtensions.call(this).filter((name) => !missing.test(name));
  };
  prototype.getParameter = function (pname) {
    return limits[pname] ?? getParameter.call(this, pname);
  };
}

test('a machine that lacks an extension or a limit names it, and replays the rest', async ({ hooked, plain }) => {
  await plain.evaluate(beModest);
  await plain.addScriptTag({ content: await bundleForPage('test/support/replay-entry.ts') });
  const recorded = await hooked.evaluate(() => {
    const gl = kit.context();
    const extension = gl.getExtension('WEBGL_multi_draw_instanced_base_vertex_base_instance');
    const vertex =
      '3 layout(location = 0) in vec2 p; layout(location = 1) in vec2 shift; void main() { gl_Position = vec4(p + shift, 0, 1); }';
    kit.program(gl, vertex, '3 out vec4 c; void main() { c = vec4(1); }');
    for (const location of [0, 1]) {
      kit.buffer(gl, kit.noise(64, location));
      gl.vertexAttribPointer(location, 2, gl.BYTE, true, 0, 2);
      gl.vertexAttribDivisor(location, location);
      gl.enableVertexAttribArray(location);
    }
    kit.buffer(gl, new Uint8Array([0, 1, 2, 4, 3, 2]), gl.ELEMENT_ARRAY_BUFFER);
    return kit.recordFrame(gl, () => {
      const lists = [[3, 3], 0, gl.UNSIGNED_BYTE, [0, 3], 0, [1, 2], 0, [5, 9], 0, [2, 7], 0];
      extension.multiDrawElementsInstancedBaseVertexBaseInstanceWEBGL(gl.TRIANGLES, ...lists, 2);
      kit.draw(gl);
    });
  });
  const drawn = await replay(plain, recorded.file);
  expect(drawn.verdict).toBe('exact');
  expect([...drawn.pixels]).toEqual(recorded.pixels);
  expect(drawn.obstacles).toEqual([]);

  const record = (isLarge) =>
    hooked.evaluate(async (isLarge) => {
      const gl = kit.context();
      const file = gltape.capture({ canvas: gl.canvas });
      kit.texture(gl);
      gl.texStorage2D(gl.TEXTURE_2D, 1, gl.RGBA8, isLarge ? 100 : 64, 1);
      gl.bindRenderbuffer(gl.RENDERBUFFER, gl.createRenderbuffer());
      gl.renderbufferStorageMultisample(gl.RENDERBUFFER, isLarge ? 4 : 0, gl.RGBA8, 4, 4);
      gl.vertexAttrib1f(isLarge ? 8 : 7, 1);
      kit.clear(gl, 1);
      return { file: await file };
    }, isLarge);
  await expectExact(plain, await record(false));
  expect((await replay(plain, (await record(true)).file)).obstacles.map(({ message }) => message)).toEqual([
    expect.stringMatching(
      /^This machine's MAX_TEXTURE_SIZE is 64, and texStorage2D needs 100 \(the page's machine had/,
    ),
    expect.stringMatching(/MAX_SAMPLES is 0, and renderbufferStorageMultisample needs 4/),
    expect.stringMatching(/MAX_VERTEX_ATTRIBS is 8, and vertexAttrib1f needs 9/),
  ]);
});
