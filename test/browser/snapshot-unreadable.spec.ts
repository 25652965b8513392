// Contents that GL gives back only by a detour.

import { expect } from '@playwright/test';
import { expectExact, test } from '../support/recorder-page.ts';

test("keeps WebGL 1's depth textures and stencil", async ({ hooked, replayer }) => {
  const recorded = await hooked.evaluate(() => {
    const gl = kit.context({ api: 'webgl' });
    gl.getExtension('WEBGL_depth_texture');
    const [color, depth] = [
      [gl.RGBA, gl.UNSIGNED_BYTE],
      [gl.DEPTH_STENCIL, 0x84fa],
    ].map(([format, type]) => {
      const texture = kit.texture(gl);
      gl.texImage2D(gl.TEXTURE_2D, 0, format, 32, 32, 0, format, type, null);
      return texture;
    });
    const target = kit.framebuffer(gl, { COLOR_ATTACHMENT0: color, DEPTH_STENCIL_ATTACHMENT: depth });
    const show = kit.cover(gl, 'uniform sampler2D t; void main() { gl_FragColor = texture2D(t, at); }');
    const slope = 'attribute vec2 p; void main() { gl_Position = vec4(p * 2. - 1., p.x * 1.9 + p.y * .37 - 1.1, 1); }';
    kit.program(gl, slope, 'void main() { gl_FragColor = vec4(gl_FragCoord.zzz, 1); }', (made) =>
      gl.bindAttribLocation(made, 0, 'p'),
    );
    gl.enable(gl.SCISSOR_TEST);
    gl.scissor(0, 4, 32, 20);
    gl.clearStencil(0xa5);
    gl.clear(gl.STENCIL_BUFFER_BIT);
    gl.disable(gl.SCISSOR_TEST);
    gl.enable(gl.DEPTH_TEST);
    kit.draw(gl);
    return kit.recordFrame(gl, () => {
      gl.bindFramebuffer(gl.FRAMEBUFFER, target);
      kit.clear(gl, 1);
      gl.depthFunc(gl.EQUAL);
      gl.enable(gl.STENCIL_TEST);
      gl.stencilFunc(gl.EQUAL, 0xa5, 0xff);
      kit.draw(gl);
      gl.bindFramebuffer(gl.FRAMEBUFFER, null);
      gl.disable(gl.DEPTH_TEST);
      gl.useProgram(show);
      gl.bindTexture(gl.TEXTURE_2D, color);
      kit.draw(gl);
    });
  });
  await expectExact(replayer, recorded);
});

for (const api of ['webgl2', 'webgl']) {
  test(`keeps a cube map that is still loading, on ${api}`, async ({ hooked, replayer }) => {
    const recorded = await hooked.evaluate((api) => {
      const gl = kit.context({ api });
      kit.cover(
        gl,
        'uniform samplerCube t; void main() { gl_FragColor = textureCube(t, vec3(at * 4. - 2., 1), at.x > .5 ? 9. : 0.); }',
      );
      kit.texture(gl, gl.TEXTURE_CUBE_MAP);
      const load = (faces) => {
        for (const face of faces) {
          gl.texImage2D(
            gl.TEXTURE_CUBE_MAP_POSITIVE_X + face,
            0,
            gl.RGBA,
            4,
            4,
            0,
            gl.RGBA,
            gl.UNSIGNED_BYTE,
            kit.noise(64, face),
          );
        }
      };
      load([0, 1, 4]);
      return kit.recordFrame(gl, () => {
        kit.draw(gl);
        if (kit.pixels(gl).some((byte, at) => at % 4 < 3 && byte))
          throw new Error('The snapshot made the cube map complete.');
        load([2, 3, 5]);
        gl.generateMipmap(gl.TEXTURE_CUBE_MAP);
        kit.draw(gl);
      });
    }, api);
    await expectExact(replayer, recorded);
  });
}

test('keeps a compressed image from a pixel buffer, and a half-float canvas', async ({ hooked, replayer }) => {
  const file = await hooked.evaluate(() => {
    const gl = kit.context({ preserveDrawingBuffer: true });
    const { COMPRESSED_RGB_S3TC_DXT1_EXT: format } = gl.getExtension('WEBGL_compressed_texture_s3tc');
    gl.getExtension('EXT_color_buffer_float');
    gl.drawingBufferStorage(gl.RGBA16F, 32, 32);
    kit.texture(gl);
    const source = kit.buffer(gl, kit.noise(64), gl.PIXEL_UNPACK_BUFFER);
    gl.compressedTexImage2D(gl.TEXTURE_2D, 0, format, 8, 8, 0, 32, 16);
    gl.compressedTexSubImage2D(gl.TEXTURE_2D, 0, 4, 4, 4, 4, format, 8, 0);
    gl.deleteBuffer(source);
    kit.cover(gl, '3 uniform sampler2D t; out vec4 c; void main() { c = texture(t, at) * .4; }');
    kit.draw(gl);
    gl.enable(gl.BLEND);
    gl.blendFunc(gl.ONE, gl.ONE);
    gltape.start();
    kit.draw(gl);
    return gltape.stop();
  });
  const { compared, pixels } = await expectExact(replayer, { file });
  expect(compared.pictures).toBe(1);
  expect(new Set(pixels).size).toBeGreaterThan(8);
});

function deleteProgramInUse() {
  const gl = kit.context();
  kit.texture(gl);
  gl.texImage2D(gl.TEXTURE_2D, 0, gl.LUMINANCE, 4, 4, 0, gl.LUMINANCE, gl.UNSIGNED_BYTE, kit.noise(16));
  const program = kit.cover(gl, '3 uniform sampler2D t; out vec4 c; void main() { c = texture(t, at); }');
  gl.deleteProgram(program);
  return Object.assign(globalThis, { gl, program }) && null;
}

test('keeps any texture while the program in use is deleted, and the page sees no difference', async ({
  hooked,
  plain,
  replayer,
}) => {
  await hooked.evaluate(deleteProgramInUse);
  await expectExact(replayer, await hooked.evaluate(() => kit.recordFrame(gl, () => kit.draw(gl))));
  for (const first of [
    'gl.useProgram(program)',
    'gl.getProgramParameter(program, gl.DELETE_STATUS)',
    'gl.useProgram(null)',
  ]) {
    const answers = [];
    for (const page of [hooked, plain]) {
      await page.evaluate(deleteProgramInUse);
      answers.push(
        await page.evaluate(
          `[${first}, gl.getError(), gl.isProgram(program), gl.useProgram(null), gl.isProgram(program)]`,
        ),
      );
    }
    expect(answers[0], first).toEqual(answers[1]);
  }
});
