// What the examples share: shaders, and a loop. Every buffer and pointer call is in the page itself.
{
  /** The canvas shows x from -4 to 4, and y from -2 to 2. */
  const FLAT = `#version 300 es
layout(location = 0) in vec2 position;
layout(location = 1) in vec4 colour;
uniform vec2 place;
out vec4 paint;
void main() {
  paint = colour;
  gl_Position = vec4((position + place) / vec2(4, 2), 0, 1);
  gl_PointSize = 7.0;
}`;

  const LIT = `#version 300 es
layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec4 colour;
uniform vec2 turn; // a cosine and a sine
out vec4 paint;
void main() {
  mat3 tilt = mat3(1, 0, 0, 0, 0.96, 0.28, 0, -0.28, 0.96);
  mat3 view = tilt * mat3(turn.x, 0, -turn.y, 0, 1, 0, turn.y, 0, turn.x);
  paint = vec4(colour.rgb * (0.65 + 0.35 * dot(view * normal, vec3(-0.48, 0.6, 0.64))), 1);
  gl_Position = vec4(view * position * vec3(0.4, 0.8, -0.5), 1);
}`;

  const SHADED = `#version 300 es
layout(location = 0) in vec2 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec2 uv;
layout(location = 3) in vec3 colour;
out vec4 paint;
void main() {
  paint = vec4(colour * (0.4 + 0.4 * normal.z + 0.3 * uv.y), 1);
  gl_Position = vec4(position / vec2(4, 2), 0, 1);
}`;

  const PAINT = `#version 300 es
precision highp float;
in vec4 paint;
out vec4 pixel;
void main() {
  pixel = paint;
}`;

  /** Shows a sentence under the picture. */
  function say(sentence) {
    const notice = Object.assign(document.createElement('p'), { className: 'notice', role: 'status' });
    notice.textContent = sentence;
    document.querySelector('canvas').after(notice);
  }

  function fail(sentence) {
    say(sentence);
    throw new Error(sentence);
  }

  function context(attributes) {
    const gl = document.querySelector('canvas').getContext('webgl2', { alpha: false, ...attributes });
    return gl ?? fail('This browser has no WebGL 2.');
  }

  /** Links a program, and uses it. */
  function program(gl, name, vertex = FLAT, { fragment = PAINT, beforeLink } = {}) {
    const made = gl.createProgram();
    for (const [type, source] of [
      [gl.VERTEX_SHADER, vertex],
      [gl.FRAGMENT_SHADER, fragment],
    ]) {
      const shader = gl.createShader(type);
      gl.shaderSource(shader, source);
      gl.compileShader(shader);
      if (!gl.getShaderParameter(shader, gl.COMPILE_STATUS)) fail(gl.getShaderInfoLog(shader));
      gl.attachShader(made, shader);
    }
    beforeLink?.(made);
    gl.linkProgram(made);
    if (!gl.getProgramParameter(made, gl.LINK_STATUS)) fail(gl.getProgramInfoLog(made));
    gl.useProgram(made);
    globalThis.gltape?.label(made, name);
    if ([FLAT, LIT, SHADED].includes(vertex)) globalThis.showCode('The vertex shader', vertex);
    return made;
  }

  /** Clears and draws for as long as the page is open, so that there is always a frame to capture. */
  function everyFrame(gl, draw) {
    gl.clearColor(0.09, 0.11, 0.17, 1);
    requestAnimationFrame(function frame(milliseconds) {
      gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
      draw(milliseconds / 1000);
      requestAnimationFrame(frame);
    });
  }

  globalThis.kit = { LIT, SHADED, context, program, everyFrame, say };
}
