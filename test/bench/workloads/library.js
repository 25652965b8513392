// A page with many programs and textures, whose frame uses ten of each.

import { option, run } from './driver.js';

const gl = kit.context({ width: 512, height: 512 });
const looks = Array.from({ length: option('looks', 10) }, (_, n) => {
  const program = kit.cover(
    gl,
    `3 uniform sampler2D t; uniform float k; out vec4 c; void main() { c = texture(t, at) * k + ${n}e-4; }`,
  );
  const texture = kit.texture(gl);
  gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, 64, 64, 0, gl.RGBA, gl.UNSIGNED_BYTE, kit.noise(64 * 64 * 4, n));
  return { program, texture, scale: gl.getUniformLocation(program, 'k') };
});

run(gl, (frame) => {
  gl.clear(gl.COLOR_BUFFER_BIT);
  for (const [n, { program, texture, scale }] of looks.slice(0, 10).entries()) {
    gl.useProgram(program);
    gl.bindTexture(gl.TEXTURE_2D, texture);
    gl.uniform1f(scale, (frame % 10) / 10);
    gl.viewport(n * 51, 0, 51, 512);
    kit.draw(gl);
  }
});
