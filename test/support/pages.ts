/** A script that defines `gl` and `draw()`. Frame n, from 1, is blue with a triangle of red n over its top left. */
export const TRIANGLE = `
  const canvas = globalThis.offscreen ?? document.body.appendChild(document.createElement('canvas'));
  Object.assign(canvas, { width: 32, height: 16 });
  const gl = canvas.getContext('webgl2', { antialias: false });
  const program = gl.createProgram();
  for (const [type, source] of [
    [gl.VERTEX_SHADER, 'attribute vec2 corner; void main() { gl_Position = vec4(corner, 0, 1); }'],
    [gl.FRAGMENT_SHADER, 'uniform highp float red; void main() { gl_FragColor = vec4(red / 255., 0, 0, 1); }'],
  ]) {
    const shader = gl.createShader(type);
    gl.shaderSource(shader, source);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
  }
  gl.linkProgram(program);
  gl.useProgram(program);
  const red = gl.getUniformLocation(program, 'red');
  const corners = gl.createBuffer();
  globalThis.gltape?.label(corners, 'corners');
  gl.bindBuffer(gl.ARRAY_BUFFER, corners);
  gl.bufferData(gl.ARRAY_BUFFER, new Float32Array([-1, 1, -1, -1, 1, 1]), gl.STATIC_DRAW);
  gl.enableVertexAttribArray(0);
  gl.vertexAttribPointer(0, 2, gl.FLOAT, false, 8, 0);
  gl.clearColor(0, 0, 1, 1);
  globalThis.framesDrawn = 0;
  function draw() {
    gl.clear(gl.COLOR_BUFFER_BIT);
    gl.uniform1f(red, ++framesDrawn % 256);
    gl.drawArrays(gl.TRIANGLES, 0, 3);
  }
`;

export const ANIMATE = 'requestAnimationFrame(function loop() { draw(); requestAnimationFrame(loop); });';

/** Fills `megabytes` of buffers with bytes that no zip can shrink, and binds the triangle's buffer again. */
export const randomBuffers = (megabytes: number) => `
  for (let count = 0; count < ${megabytes} / 8; count++) {
    const bytes = new Uint8Array(8 * 2 ** 20);
    for (let at = 0; at < bytes.length; at += 65536) crypto.getRandomValues(bytes.subarray(at, at + 65536));
    gl.bindBuffer(gl.ARRAY_BUFFER, (globalThis['kept' + count] = gl.createBuffer()));
    gl.bufferData(gl.ARRAY_BUFFER, bytes, gl.STATIC_DRAW);
  }
  gl.bindBuffer(gl.ARRAY_BUFFER, corners);
`;

export const trianglePage = (script: string) => `<!doctype html><body><script>${TRIANGLE}${script}</script>`;

/** Runs in a page with `kit`. Its calls depend on its driver's limits, and its pixels on how that filters. */
export function drawByDriver(isLarge) {
  const gl = kit.context({ width: 64, height: 64 });
  const most = gl.getParameter(gl.MAX_TEXTURE_SIZE);
  if (most > 8192) gl.getExtension('KHR_parallel_shader_compile');
  kit.texture(gl);
  gl.texStorage2D(gl.TEXTURE_2D, 1, gl.RGBA8, isLarge ? most : 1, 1);
  gl.bindTexture(gl.TEXTURE_2D, gl.createTexture());
  gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, 3, 3, 0, gl.RGBA, gl.UNSIGNED_BYTE, kit.noise(36));
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.LINEAR);
  kit.cover(gl, '3 uniform sampler2D map; out vec4 c; void main() { c = texture(map, at); }');
  kit.draw(gl);
}
