import { callsOf } from '../../support/recorder-page.ts';

/** Runs in the page. */
function bufferScene() {
  const gl = kit.context();
  const buffer = (label, data, target = gl.ARRAY_BUFFER, usage = gl.STATIC_DRAW) => {
    const made = gl.createBuffer();
    gltape.label(made, label);
    gl.bindBuffer(target, made);
    gl.bufferData(target, data, usage);
    return made;
  };
  const point = (location, ...format) => {
    gl.vertexAttribPointer(location, ...format);
    gl.enableVertexAttribArray(location);
  };
  const vertexArray = (label) => {
    const made = gl.createVertexArray();
    gltape.label(made, label);
    gl.bindVertexArray(made);
    return made;
  };
  // A call that changes nothing, and names the call before it.
  const mark = (name) => gl.getExtension(`mark ${name}`);
  const counting = (length, from = 0) => Float32Array.from({ length }, (_, n) => from + n);
  const white = '3 out vec4 o; void main() { o = vec4(1); }';
  const lit = kit.program(
    gl,
    `3 layout(location = 0) in vec3 position; in vec3 normal; in vec4 color;
    void main() { gl_Position = vec4(position + normal, 1) * color; }`,
    white,
    (program) => gl.bindAttribLocation(program, 8, 'color'),
  );
  const normal = gl.getAttribLocation(lit, 'normal');

  const first = vertexArray('first');
  const vertices = counting(12 * 8);
  for (let n = 0; n < 12; n++) new Uint8Array(vertices.buffer).set([255, 0, 51, n], n * 32 + 24);
  const interleaved = buffer('interleaved', vertices);
  point(0, 3, gl.FLOAT, false, 32, 0);
  gl.vertexAttribPointer(normal, 3, gl.FLOAT, false, 32, 12);
  mark('normal pointer');
  gl.enableVertexAttribArray(normal);
  point(8, 4, gl.UNSIGNED_BYTE, true, 32, 24);
  buffer('strips', new Uint16Array([0, 1, 2, 3, 65535, 4, 5, 6, 7, 9, 10, 11]), gl.ELEMENT_ARRAY_BUFFER);
  gl.drawElements(gl.TRIANGLE_STRIP, 9, gl.UNSIGNED_SHORT, 0);
  mark('restart');
  gl.drawElements(gl.TRIANGLES, 3, gl.UNSIGNED_SHORT, 18);
  mark('submesh');
  gl.drawArrays(gl.POINTS, 3, 5);
  mark('part');
  gl.getExtension('WEBGL_multi_draw').multiDrawArraysWEBGL(gl.POINTS, [0, 10], 0, [2, 1], 0, 2);
  mark('multi');

  vertexArray('second');
  point(0, 3, gl.FLOAT, false, 32, 0);
  point(normal, 3, gl.FLOAT, false, 32, 8);
  gl.vertexAttribPointer(8, 4, gl.UNSIGNED_BYTE, true, 32, 24);
  point(5, 1, gl.FLOAT, false, 32, 28);
  gl.vertexAttrib4f(8, 1, 0.5, 0.25, 1);
  mark('constant');
  buffer('quad', new Uint8Array([0, 1, 2, 2, 1, 40]), gl.ELEMENT_ARRAY_BUFFER);
  const planar = buffer('planar', 160, gl.ARRAY_BUFFER, gl.DYNAMIC_DRAW);
  gl.drawElements(gl.TRIANGLES, 6, gl.UNSIGNED_BYTE, 0);
  mark('overlap');
  gl.bindVertexArray(first);
  mark('back to first');

  gl.bindVertexArray(null);
  gl.enableVertexAttribArray(0);
  gl.drawElements(gl.TRIANGLES, 3, gl.UNSIGNED_SHORT, 0);
  mark('no buffers');
  for (const [location, size, offset] of [
    [0, 3, 0],
    [normal, 3, 48],
    [8, 4, 96],
  ]) {
    gl.bufferSubData(gl.ARRAY_BUFFER, offset, counting(size * 4, offset));
    mark(`block at ${offset}`);
    point(location, size, gl.FLOAT, false, 0, offset);
  }
  gl.drawArrays(gl.POINTS, 0, 4);
  mark('planar');
  gltape.endFrame();
  gl.bufferSubData(
    gl.ARRAY_BUFFER,
    0,
    counting(40).map((n) => (n === 4 ? 0.5 : n < 12 ? n : n < 24 ? n + 36 : n + 72)),
  );
  mark('rewrite');

  const doubling = '3 layout(location = 0) in vec3 position; out vec3 twice; void main() { twice = position * 2.; }';
  kit.program(gl, doubling, white, (made) => gl.transformFeedbackVaryings(made, ['twice'], gl.INTERLEAVED_ATTRIBS));
  const fed = buffer('fed', counting(12), gl.TRANSFORM_FEEDBACK_BUFFER, gl.STREAM_COPY);
  gl.bindBufferBase(gl.TRANSFORM_FEEDBACK_BUFFER, 0, fed);
  gl.beginTransformFeedback(gl.POINTS);
  gl.drawArrays(gl.POINTS, 0, 4);
  mark('feedback');
  gl.endTransformFeedback();
  gl.bindBufferBase(gl.TRANSFORM_FEEDBACK_BUFFER, 0, null);
  buffer('copy', 8, gl.COPY_WRITE_BUFFER);
  gl.bindBuffer(gl.COPY_READ_BUFFER, fed);
  gl.copyBufferSubData(gl.COPY_READ_BUFFER, gl.COPY_WRITE_BUFFER, 4, 4, 4);
  mark('copy');
  kit.clear(gl, 1, 0.2, 0);
  buffer('pixels', 8, gl.PIXEL_PACK_BUFFER, gl.STREAM_READ);
  gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, 4);
  mark('readPixels');

  kit.program(
    gl,
    `3 struct Light { vec3 tint; bool on; };
    layout(std140) uniform Scene { float gain; ivec2 cell; float taps[2]; mat2 turn; layout(row_major) mat2x3 skew; Light lights[2]; };
    void main() { gl_Position = vec4(gain); }`,
    white,
  );
  const alignment = gl.getParameter(gl.UNIFORM_BUFFER_OFFSET_ALIGNMENT);
  const words = counting(40, 100);
  new Int32Array(words.buffer).set([-3, 4], 2);
  words[35] = 0;
  const scene = buffer('scene', alignment + 160, gl.UNIFORM_BUFFER);
  gl.bufferSubData(gl.UNIFORM_BUFFER, alignment, words);
  gl.bindBufferRange(gl.UNIFORM_BUFFER, 0, scene, alignment, 160);
  gl.drawArrays(gl.POINTS, 0, 1);
  mark('block');

  gl.useProgram(null);
  gl.deleteBuffer(interleaved);
  gl.deleteBuffer(planar);
  gl.bindVertexArray(first);
  gl.drawArrays(gl.POINTS, 0, 1);
  mark('no program');
}

/** The file, and the index of each marked call by its name. */
export async function recordBufferScene(record) {
  const file = await record(bufferScene);
  const marks = callsOf(file).filter(({ name, args }) => name === 'getExtension' && args[0].startsWith('mark '));
  return { file, at: Object.fromEntries(marks.map(({ args, index }) => [args[0].slice(5), index - 1])) };
}
