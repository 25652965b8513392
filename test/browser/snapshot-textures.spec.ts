import * as GL from '../../core/api/gl.ts';
import { bytesPerPixel, hasDepth, PIXEL_TYPES, SIZED_FORMATS } from '../../core/api/texture-formats.ts';
import { expectExact, test } from '../support/recorder-page.ts';

const upload = (internalformat, format, type, sampled = 'float') => ({
  internalformat,
  format,
  type,
  prefix: { float: '', int: 'i', uint: 'u' }[sampled],
  array: PIXEL_TYPES[type].array,
  bytes: bytesPerPixel(format, type),
});
const UNSIZED = [
  ...[GL.RGBA, GL.RGB, GL.LUMINANCE, GL.ALPHA, GL.LUMINANCE_ALPHA].map((format) =>
    upload(format, format, GL.UNSIGNED_BYTE),
  ),
  upload(GL.RGB, GL.RGB, GL.UNSIGNED_SHORT_5_6_5),
  upload(GL.RGBA, GL.RGBA, GL.UNSIGNED_SHORT_4_4_4_4),
  upload(GL.RGBA, GL.RGBA, GL.UNSIGNED_SHORT_5_5_5_1),
];
const SIZED = Object.entries(SIZED_FORMATS)
  .filter(([, format]) => !hasDepth(format) && !format.needs)
  .map(([internalformat, { format, types, sampled }]) =>
    upload(Number(internalformat), format, types.includes(GL.FLOAT) ? GL.FLOAT : types.at(-1), sampled),
  );

for (const [target, sampler, at] of [
  ['TEXTURE_2D', '2D', 'at'],
  ['TEXTURE_CUBE_MAP', 'Cube', 'vec3(at * 4. - 2., at.x > .5 ? 1. : -1.)'],
  ['TEXTURE_3D', '3D', 'vec3(at, at.x)'],
  ['TEXTURE_2D_ARRAY', '2DArray', 'vec3(at, at.x * 3.)'],
]) {
  test(`keeps every bit of every colour format of a ${target}, at each level`, async ({ hooked, replayer }) => {
    const run = await hooked.evaluate(
      ([formats, targetName, sampler, at]) => {
        const gl = kit.context({ width: 16, height: formats.length * 8 });
        const target = gl[targetName];
        const programs = {};
        for (const prefix of ['', 'i', 'u']) {
          // Every bit of the texel goes into the colour.
          programs[prefix] = kit.cover(
            gl,
            `3 uniform highp ${prefix}sampler${sampler} t; uniform float level; out vec4 c;
            void main() { ${prefix}vec4 v = textureLod(t, ${at}, level);
              uvec4 b = ${prefix ? 'uvec4(v)' : 'floatBitsToUint(v + 0.)'}; c = vec4((b ^ b >> 8 ^ b >> 16 ^ b >> 24) & 255u) / 255.; }`,
          );
        }
        gl.pixelStorei(gl.UNPACK_ALIGNMENT, 1);
        const textures = formats.map(({ internalformat, format, type, array, bytes }, n) => {
          const texture = kit.texture(gl, target);
          gl.texParameteri(target, gl.TEXTURE_MIN_FILTER, gl.NEAREST_MIPMAP_NEAREST);
          gl.texParameteri(target, gl.TEXTURE_MAX_LEVEL, 1);
          for (const [level, side] of [6, 3].entries()) {
            const depth = target === gl.TEXTURE_3D ? side : 3;
            // Clearing a bit of each byte keeps floats finite.
            const data = (seed) =>
              new globalThis[array](
                kit
                  .noise(side * side * depth * bytes, n * 50 + seed)
                  .map((byte) => (type === gl.FLOAT || array === 'Uint32Array' ? byte & 0xbb : byte)).buffer,
              );
            if (sampler === '3D' || sampler === '2DArray')
              gl.texImage3D(target, level, internalformat, side, side, depth, 0, format, type, data(level));
            else
              for (let face = 0; face < (sampler === 'Cube' ? 6 : 1); face++) {
                gl.texImage2D(
                  sampler === 'Cube' ? gl.TEXTURE_CUBE_MAP_POSITIVE_X + face : target,
                  level,
                  internalformat,
                  side,
                  side,
                  0,
                  format,
                  type,
                  data(level * 6 + face),
                );
              }
          }
          return texture;
        });
        return kit.recordFrame(gl, () => {
          for (const [n, { prefix }] of formats.entries()) {
            gl.useProgram(programs[prefix]);
            gl.bindTexture(target, textures[n]);
            for (const level of [0, 1]) {
              gl.uniform1f(gl.getUniformLocation(programs[prefix], 'level'), level);
              gl.viewport(level * 8, n * 8, 8, 8);
              kit.draw(gl);
            }
          }
        });
      },
      [[...UNSIZED, ...SIZED], target, sampler, at],
    );
    await expectExact(replayer, run);
  });
}

test("keeps WebGL 1's formats and their mipmaps", async ({ hooked, replayer }) => {
  const floats = [GL.RGBA, GL.LUMINANCE].map((format) => upload(format, format, GL.FLOAT));
  const run = await hooked.evaluate(
    (formats) => {
      const gl = kit.context({ api: 'webgl', width: 16, height: formats.length * 8 });
      gl.getExtension('OES_texture_float');
      kit.cover(gl, 'uniform sampler2D t; void main() { gl_FragColor = texture2D(t, at); }');
      gl.pixelStorei(gl.UNPACK_ALIGNMENT, 1);
      const textures = formats.map(({ format, type, array, bytes }, n) => {
        const texture = kit.texture(gl);
        gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.NEAREST_MIPMAP_NEAREST);
        for (const [level, side] of [8, 4, 2, 1].entries()) {
          const noise = kit.noise(side * side * bytes, n * 4 + level);
          const data =
            type === gl.FLOAT ? Float32Array.from(noise, (byte) => byte / 200) : new globalThis[array](noise.buffer);
          gl.texImage2D(gl.TEXTURE_2D, level, format, side, side, 0, format, type, data);
        }
        return texture;
      });
      return kit.recordFrame(gl, () => {
        for (const [n, texture] of textures.entries()) {
          gl.bindTexture(gl.TEXTURE_2D, texture);
          for (const side of [8, 4, 2, 1]) {
            gl.viewport(16 - side * 2, n * 8, side, side);
            kit.draw(gl);
          }
        }
      });
    },
    [...UNSIZED, ...floats],
  );
  await expectExact(replayer, run);
});

test('keeps compressed images, generated mipmaps, and a sampler that overrides its texture', async ({
  hooked,
  replayer,
}) => {
  const run = await hooked.evaluate(() => {
    const gl = kit.context();
    const format = gl.getExtension('WEBGL_compressed_texture_s3tc').COMPRESSED_RGBA_S3TC_DXT5_EXT;
    const program = kit.cover(
      gl,
      '3 uniform sampler2D t[3]; out vec4 c; void main() { c = vec4(texture(t[0], at).r, texture(t[1], at).g, textureLod(t[2], at * 2., 1.).b, 1); }',
    );
    gl.uniform1iv(gl.getUniformLocation(program, 't'), [1, 2, 5]);
    gl.activeTexture(gl.TEXTURE1);
    kit.texture(gl);
    gl.compressedTexImage2D(gl.TEXTURE_2D, 0, format, 8, 8, 0, kit.noise(64));
    gl.compressedTexSubImage2D(gl.TEXTURE_2D, 0, 4, 0, 4, 4, format, kit.noise(16, 2));
    gl.activeTexture(gl.TEXTURE2);
    kit.texture(gl);
    gl.texStorage2D(gl.TEXTURE_2D, 1, format, 8, 8);
    gl.compressedTexSubImage2D(gl.TEXTURE_2D, 0, 0, 0, 8, 8, format, kit.noise(99, 3), 7, 64);
    gl.activeTexture(gl.TEXTURE5);
    kit.texture(gl);
    gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, 8, 8, 0, gl.RGBA, gl.UNSIGNED_BYTE, kit.noise(256, 4));
    gl.generateMipmap(gl.TEXTURE_2D);
    const sampler = gl.createSampler();
    gl.samplerParameteri(sampler, gl.TEXTURE_MIN_FILTER, gl.LINEAR_MIPMAP_LINEAR);
    gl.samplerParameteri(sampler, gl.TEXTURE_WRAP_S, gl.MIRRORED_REPEAT);
    gl.bindSampler(5, sampler);
    return kit.recordFrame(gl, () => kit.draw(gl));
  });
  await expectExact(replayer, run);
});
