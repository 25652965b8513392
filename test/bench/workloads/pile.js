// Antialiased, blended squares at all depths, each of which covers the middle pixel.

import { option, run } from './driver.js';

const draws = option('draws', 1000);
const gl = kit.context({ width: 512, height: 512, antialias: true });
const program = kit.program(
  gl,
  '3 layout(location = 0) in vec2 p; uniform vec3 at; void main() { gl_Position = vec4(p * .04 + at.xy, at.z, 1); }',
  '3 uniform vec4 color; out vec4 c; void main() { c = color; }',
);
const [at, color] = ['at', 'color'].map((name) => gl.getUniformLocation(program, name));
kit.buffer(gl, new Float32Array([-1, -1, 1, -1, -1, 1, 1, 1]));
gl.vertexAttribPointer(0, 2, gl.FLOAT, false, 0, 0);
gl.enableVertexAttribArray(0);
for (const cap of [gl.DEPTH_TEST, gl.CULL_FACE, gl.BLEND]) gl.enable(cap);
gl.blendFunc(gl.SRC_ALPHA, gl.ONE_MINUS_SRC_ALPHA);

run(gl, () => {
  const random = kit.random(1);
  gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
  for (let draw = 0; draw < draws; draw++) {
    // Two in three come nearer than all before them.
    const depth = draw % 3 === 2 ? 0.95 : 0.9 - (1.8 * draw) / draws;
    gl.uniform3f(at, (random() - 0.5) * 0.04, (random() - 0.5) * 0.04, depth);
    gl.uniform4f(color, random(), random(), random(), 0.5);
    gl.drawArrays(gl.TRIANGLE_STRIP, 0, 4);
  }
});
