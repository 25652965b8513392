// A page that uploads all of its vertices anew in each frame.

import { option, run } from './driver.js';

const gl = kit.context({ width: 512, height: 512 });
kit.program(
  gl,
  '3 layout(location = 0) in vec4 p; void main() { gl_Position = vec4(p.xy, 0, 1); gl_PointSize = 1.; }',
  '3 out vec4 c; void main() { c = vec4(1); }',
);
const random = kit.random(1);
const vertices = Float32Array.from({ length: option('megabytes', 8) << 18 }, () => random() * 2 - 1);
kit.buffer(gl, vertices.byteLength);
gl.vertexAttribPointer(0, 4, gl.FLOAT, false, 0, 0);
gl.enableVertexAttribArray(0);

run(gl, (frame) => {
  vertices[0] = (frame % 1000) / 1000;
  gl.clear(gl.COLOR_BUFFER_BIT);
  gl.bufferSubData(gl.ARRAY_BUFFER, 0, vertices);
  gl.drawArrays(gl.POINTS, 0, 10_000);
});
