import { expect } from '@playwright/test';
import { openCapture } from '../../core/format/container/open.ts';
import { expectExact, replay, test } from '../support/recorder-page.ts';
import { openScene, SCENES } from '../support/scenes.ts';

const NOTE = /do not use are left out/;

for (const api of ['webgl', 'webgl2']) {
  test(`a capture of what is used replays exactly, in ${api}`, async ({ hooked, replayer }) => {
    const run = await hooked.evaluate(async (api) => {
      const gl = kit.context({ api });
      const source = (n) => `uniform sampler2D a, b; uniform float scale;
        void main() { gl_FragColor = (texture2D(a, at) + texture2D(b, at.yx)) * scale + ${n}. / 99.; }`;
      const programs = Array.from({ length: 6 }, (_, n) => {
        const program = kit.cover(gl, source(n));
        gl.uniform1i(gl.getUniformLocation(program, 'b'), 1);
        gl.uniform1f(gl.getUniformLocation(program, 'scale'), 0.2 + n / 20);
        gltape.label(program, `program ${n}`);
        return program;
      });
      const textures = Array.from({ length: 6 }, (_, n) => {
        const texture = kit.texture(gl);
        gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, 2, 2, 0, gl.RGBA, gl.UNSIGNED_BYTE, kit.noise(16, n));
        gltape.label(texture, `texture ${n}`);
        return texture;
      });
      // Two programs share a shader that is deleted, and the page's ways of uploading are not the usual ones.
      const [vertex] = gl
        .getAttachedShaders(programs[0])
        .filter((each) => gl.getShaderParameter(each, gl.SHADER_TYPE) === gl.VERTEX_SHADER);
      for (const shader of gl.getAttachedShaders(programs[1]))
        if (gl.getShaderParameter(shader, gl.SHADER_TYPE) === gl.VERTEX_SHADER) gl.detachShader(programs[1], shader);
      gl.attachShader(programs[1], vertex);
      gl.deleteShader(vertex);
      const scale = gl.getUniformLocation(programs[2], 'scale');
      gl.activeTexture(gl.TEXTURE1);
      gl.bindTexture(gl.TEXTURE_2D, textures[4]);
      gl.pixelStorei(gl.UNPACK_FLIP_Y_WEBGL, true);
      gl.pixelStorei(gl.UNPACK_PREMULTIPLY_ALPHA_WEBGL, true);

      gltape.start({ usedOnly: true });
      const band = (n) => {
        gl.viewport(0, 6 * n, 32, 6);
        kit.draw(gl);
      };
      band(0);
      gl.bindTexture(gl.TEXTURE_2D, textures[0]);
      gl.useProgram(programs[0]);
      band(1);
      gl.bindTexture(gl.TEXTURE_2D, textures[1]);
      gl.texSubImage2D(gl.TEXTURE_2D, 0, 0, 0, 1, 2, gl.RGBA, gl.UNSIGNED_BYTE, kit.noise(8, 9));
      gl.linkProgram(programs[1]);
      gl.useProgram(programs[1]);
      gl.uniform1f(gl.getUniformLocation(programs[1], 'scale'), 0.5);
      band(2);
      gl.useProgram(programs[2]);
      band(3);
      gl.uniform1f(scale, 0.9);
      gl.deleteTexture(textures[2]);
      band(4);
      return { pixels: kit.pixels(gl), error: gl.getError(), file: await gltape.stop() };
    }, api);
    expect(run.error).toBe(0);
    await expectExact(replayer, run, { notes: [NOTE] });
    expect(
      openCapture(run.file)
        .manifest.labels.map(([, name]) => name)
        .sort(),
    ).toEqual([...[0, 1, 2, 5].map((n) => `program ${n}`), ...[0, 1, 2, 4, 5].map((n) => `texture ${n}`)]);
  });
}

for (const scene of Object.keys(SCENES)) {
  test(`${scene} replays exactly from what it uses`, { tag: '@long' }, async ({ page, origin, replayer }) => {
    const complaints = await openScene(page, `${origin}/test/fixtures/scenes/${scene}`, { fromLoad: false });
    const file = await page.evaluate(async () => {
      await drawFrames(2);
      await new Promise((resolve) => setTimeout(resolve));
      return (await Promise.all([gltape.capture({ frames: 2, usedOnly: true }), drawFrames(2)]))[0];
    });
    const { verdict, errors } = await replay(replayer, file);
    expect([verdict, errors, complaints]).toEqual(['exact', [], []]);
  });
}
