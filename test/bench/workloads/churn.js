// Each frame makes one of every kind of object and draws with them. Even frames delete them, and odd ones only drop them.

import { run } from './driver.js';

const gl = kit.context();
const program = kit.program(
  gl,
  '3 layout(location = 0) in vec4 p; uniform float shift; void main() { gl_Position = p + shift; }',
  '3 uniform sampler2D t; out vec4 c; void main() { c = texture(t, vec2(0)); }',
);

run(gl, (frame) => {
  const made = Object.fromEntries(
    ['VertexArray', 'Sampler', 'Renderbuffer', 'Query', 'TransformFeedback', 'Program'].map((kind) => [
      kind,
      gl[`create${kind}`](),
    ]),
  );
  made.Shader = gl.createShader(gl.VERTEX_SHADER);
  gl.shaderSource(made.Shader, `void main() { gl_Position = vec4(${frame}); }`);
  gl.attachShader(made.Program, made.Shader);
  made.Sync = gl.fenceSync(gl.SYNC_GPU_COMMANDS_COMPLETE, 0);
  gl.bindVertexArray(made.VertexArray);
  made.Buffer = kit.buffer(gl, new Float32Array(1024));
  gl.vertexAttribPointer(0, 4, gl.FLOAT, false, 0, 0);
  gl.enableVertexAttribArray(0);
  made.Texture = kit.texture(gl);
  gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, 16, 16, 0, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(1024));
  made.Framebuffer = kit.framebuffer(gl, { COLOR_ATTACHMENT0: made.Texture });
  gl.bindFramebuffer(gl.FRAMEBUFFER, null);
  gl.uniform1f(gl.getUniformLocation(program, 'shift'), frame);
  kit.draw(gl);
  if (frame % 2 === 0) for (const [kind, object] of Object.entries(made)) gl[`delete${kind}`](object);
});
