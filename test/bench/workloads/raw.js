// A frame of small draws, each with its own vertex array, texture and matrix: four calls a draw.

import { option, run } from './driver.js';

const draws = option('draws', 1000);
const gl = kit.context({ width: option('width', 512), height: option('height', 512) });
const program = kit.program(
  gl,
  '3 layout(location = 0) in vec4 p; uniform mat4 m; void main() { gl_Position = m * p; }',
  '3 uniform sampler2D t; out vec4 c; void main() { c = texture(t, vec2(0)); }',
);
const matrixAt = gl.getUniformLocation(program, 'm');
const meshes = Array.from({ length: 8 }, (_, n) => {
  const vertexArray = gl.createVertexArray();
  gl.bindVertexArray(vertexArray);
  kit.buffer(gl, new Float32Array([0, 0, 0.02, 0, 0, 0.02]));
  gl.vertexAttribPointer(0, 2, gl.FLOAT, false, 0, 0);
  gl.enableVertexAttribArray(0);
  const texture = kit.texture(gl);
  gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, 1, 1, 0, gl.RGBA, gl.UNSIGNED_BYTE, kit.noise(4, n));
  return { vertexArray, texture };
});
const matrix = new Float32Array([1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1]);

run(gl, (frame) => {
  gl.clear(gl.COLOR_BUFFER_BIT);
  for (let draw = 0; draw < draws; draw++) {
    const { vertexArray, texture } = meshes[draw & 7];
    matrix[12] = ((draw + frame) % 40) / 20 - 1;
    matrix[13] = (2 * draw) / draws - 1;
    gl.bindVertexArray(vertexArray);
    gl.bindTexture(gl.TEXTURE_2D, texture);
    gl.uniformMatrix4fv(matrixAt, false, matrix);
    gl.drawArrays(gl.TRIANGLES, 0, 3);
  }
});
