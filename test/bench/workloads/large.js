// A frame of any size: `calls` calls over `objects` meshes, beside `megabytes` of noise in buffers and textures.

import { option, run } from './driver.js';

const CALLS_PER_DRAW = 20;
const gl = kit.context({ width: 64, height: 64 });
const program = kit.program(
  gl,
  `3 layout(location = 0) in vec2 p; uniform vec4 parts[17]; out vec2 at; void main() {
    at = p; for (int n = 0; n < 17; n++) at += parts[n].xy; gl_Position = vec4(at, 0, 1); }`,
  '3 in vec2 at; uniform sampler2D t; out vec4 c; void main() { c = texture(t, at); }',
);
const parts = Array.from({ length: 17 }, (_, n) => gl.getUniformLocation(program, `parts[${n}]`));

const random = kit.random(1);
const words = new Uint32Array(1 << 20);
const noise = () => {
  for (let n = 0; n < words.length; n++) words[n] = random() * 2 ** 32;
  return new Uint8Array(words.buffer);
};
const stores = Array.from({ length: Math.max(1, option('megabytes', 0) / 8) }, () => {
  const side = option('megabytes', 0) > 0 ? 1024 : 8;
  const texture = kit.texture(gl);
  gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, side, side, 0, gl.RGBA, gl.UNSIGNED_BYTE, noise());
  return { texture, buffer: kit.buffer(gl, noise().subarray(0, side * side * 4)) };
});
const meshes = Array.from({ length: option('objects', 8) }, () => {
  const vertexArray = gl.createVertexArray();
  gl.bindVertexArray(vertexArray);
  const corners = Float32Array.from({ length: 300 }, () => random() / 8);
  kit.buffer(gl, corners);
  gl.vertexAttribPointer(0, 2, gl.FLOAT, false, 0, 0);
  gl.enableVertexAttribArray(0);
  return vertexArray;
});
const draws = Math.max(option('calls', 0) / CALLS_PER_DRAW, stores.length, meshes.length);

run(gl, () => {
  gl.clear(gl.COLOR_BUFFER_BIT);
  for (let draw = 0; draw < draws; draw++) {
    gl.bindVertexArray(meshes[draw % meshes.length]);
    gl.bindTexture(gl.TEXTURE_2D, stores[draw % stores.length].texture);
    for (const part of parts) gl.uniform4f(part, (random() - 0.5) / 2, (random() - 0.5) / 2, draw, 0);
    gl.drawArrays(gl.TRIANGLES, 0, 3);
  }
});
