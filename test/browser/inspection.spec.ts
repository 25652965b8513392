import { expect } from '@playwright/test';
import { ROW } from '../../analysis/mesh/inspection.ts';
import { drawsOf, inspectDraws } from '../support/inspect.ts';
import { test } from '../support/recorder-page.ts';

async function record(page, script, argument?) {
  await page.evaluate('gltape.start()');
  await page.evaluate(script, argument);
  return page.evaluate('gltape.stop()');
}

const outputsOf = ({ outputs, rows }, row) =>
  Object.fromEntries(outputs.map(({ name }, n) => [name, rows[row].outputs[n]]));
const messagesOf = ({ problems }) => problems.map(({ message }) => message).join('\n');

test('outputs of every shape come from the real shader, with its uniforms, blocks and textures', async ({
  hooked,
  replayer,
}) => {
  const file = await record(hooked, () => {
    const gl = kit.context();
    const vertex = `3 #define COUNT (1 + 1)
      const int TWICE = COUNT * 2 - 1;
      struct Pair { vec2 a; highp float b; };
      uniform Pair pairs[2]; uniform sampler2D heights; layout(std140) uniform Block { vec4 shift; };
      out Pair pair; out float list[TWICE], alone; smooth out mediump mat2x3 matrix; flat out uvec2 big;
      #ifdef NEVER
      out vec4 absent;
      #endif
      // out vec4 comment;
      void set(out float value) { value = 7.; }
      void main() {
        pair = pairs[1]; list = float[](1., 2., 3.); set(alone); matrix = mat2x3(1, 2, 3, 4, 5, 6);
        big = uvec2(4294967295u, gl_VertexID);
        gl_Position = shift + texelFetch(heights, ivec2(0), 0);
        if (gl_VertexID > 0) return;
        alone = 8.;
      }`;
    const program = kit.program(gl, vertex, '3 out vec4 color; void main() { color = vec4(1); }');
    gl.uniform2f(gl.getUniformLocation(program, 'pairs[1].a'), 0.5, 0.25);
    gl.uniform1i(gl.getUniformLocation(program, 'heights'), 3);
    gl.uniformBlockBinding(program, 0, 2);
    gl.bindBufferBase(gl.UNIFORM_BUFFER, 2, kit.buffer(gl, new Float32Array([10, 20, 30, 40])));
    gl.activeTexture(gl.TEXTURE3);
    kit.texture(gl);
    gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA32F, 1, 1, 0, gl.RGBA, gl.FLOAT, new Float32Array([1, 2, 3, 4]));
    gl.drawArrays(gl.POINTS, 100_000, 1);
  });
  const [draw] = (await inspectDraws(replayer, file)).draws;
  expect(outputsOf(draw, 0)).toEqual({
    gl_Position: [11, 22, 33, 44],
    'pair.a': [0.5, 0.25],
    'pair.b': [0],
    'list[0]': [1],
    'list[1]': [2],
    'list[2]': [3],
    alone: [7],
    'matrix[0]': [1, 2, 3],
    'matrix[1]': [4, 5, 6],
    big: [4294967295, 100_000],
  });
});

test('each sub-draw has its own draw number, base vertex and base instance', async ({ hooked, replayer }) => {
  const file = await record(hooked, () => {
    const gl = kit.context();
    gl.getExtension('WEBGL_multi_draw');
    const extension = gl.getExtension('WEBGL_multi_draw_instanced_base_vertex_base_instance');
    const program = gl.createProgram();
    const vertex = `#ifdef GL_ANGLE_multi_draw\n#extension GL_ANGLE_multi_draw : require\n#else\n#extension GL_none : require\n#endif
      layout(location = 0) in float each; void main() { gl_Position = vec4(gl_DrawID, gl_VertexID, gl_InstanceID, each); }`;
    for (const [type, source] of [
      [gl.VERTEX_SHADER, vertex],
      [gl.FRAGMENT_SHADER, 'void main() {}'],
    ]) {
      const shader = gl.createShader(type);
      gl.shaderSource(shader, `#version 300 es\n${source}`);
      gl.compileShader(shader);
      gl.attachShader(program, shader);
    }
    gl.linkProgram(program);
    gl.useProgram(program);
    kit.buffer(gl, new Float32Array([10, 11, 12, 13, 14]));
    gl.vertexAttribPointer(0, 1, gl.FLOAT, false, 0, 0);
    gl.vertexAttribDivisor(0, 2);
    gl.enableVertexAttribArray(0);
    kit.buffer(gl, new Uint8Array([9, 5, 1, 2]), gl.ELEMENT_ARRAY_BUFFER);
    const lists = [[0, 2, 1, 1], 1, gl.UNSIGNED_BYTE, [0, 2, 3], 0, [3, 1, 4], 0, [0, 50, 100], 0, [0, 0, 3], 0];
    extension.multiDrawElementsInstancedBaseVertexBaseInstanceWEBGL(gl.POINTS, ...lists, 3);
  });
  const [call] = drawsOf(file);
  const { draws } = await inspectDraws(replayer, file, [{ call }, { call, instance: 2 }, { call, subDraw: 1 }]);
  expect(draws.map(({ rows }) => rows.map(({ outputs }) => outputs[0].join(' ')))).toEqual([
    ['0 9 0 10', '0 5 0 10', '1 51 0 10', '2 102 0 13'],
    ['0 9 2 11', '0 5 2 11', '2 102 2 14'],
    ['1 51 0 10'],
  ]);
  await expect(inspectDraws(replayer, file, [{ call, instance: 4 }])).rejects.toThrow(
    /no instance 4: call \d+ draws 4 instances/,
  );
});

test('a WebGL 1 draw has outputs too, and no restart', async ({ hooked, replayer }) => {
  const file = await record(hooked, () => {
    const gl = kit.context({ api: 'webgl' });
    gl.getExtension('OES_texture_float');
    const arrays = gl.getExtension('OES_vertex_array_object');
    const instancing = gl.getExtension('ANGLE_instanced_arrays');
    arrays.bindVertexArrayOES(arrays.createVertexArrayOES());
    const vertex = `attribute float x, y; uniform sampler2D t; varying vec2 texel;
      void main() { texel = texture2D(t, vec2(0)).xy; gl_Position = vec4(x, y, 0, 1); }`;
    const program = kit.program(gl, vertex, 'varying vec2 texel; void main() { gl_FragColor = texel.xyxy; }');
    kit.buffer(
      gl,
      Float32Array.from({ length: 256 }, (_, n) => n),
    );
    for (const [divisor, name] of ['x', 'y'].entries()) {
      const location = gl.getAttribLocation(program, name);
      gl.vertexAttribPointer(location, 1, gl.FLOAT, false, 0, 0);
      gl.enableVertexAttribArray(location);
      instancing.vertexAttribDivisorANGLE(location, divisor);
    }
    kit.texture(gl);
    gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, 1, 1, 0, gl.RGBA, gl.FLOAT, new Float32Array([-5, 6, 0, 0]));
    kit.buffer(gl, new Uint8Array([255]), gl.ELEMENT_ARRAY_BUFFER);
    instancing.drawElementsInstancedANGLE(gl.POINTS, 1, gl.UNSIGNED_BYTE, 0, 3);
  });
  const { draws } = await inspectDraws(replayer, file, [{ call: drawsOf(file)[0], instance: 2 }]);
  expect(outputsOf(draws[0], 0)).toEqual({ gl_Position: [255, 2, 0, 1], texel: [-5, 6] });
});

test('a broken draw shows what it can, and says what is missing', async ({ hooked, replayer }) => {
  const file = await record(hooked, () => {
    const gl = kit.context();
    const position = kit.buffer(gl, new Float32Array([1, 2, Number.NaN]));
    gltape.label(position, 'terrain');
    gl.vertexAttribPointer(0, 1, gl.FLOAT, false, 0, 0);
    gl.enableVertexAttribArray(0);
    gl.drawArrays(gl.POINTS, 0, 2);
    const vertex = '3 layout(location = 0) in float x; void main() { gl_Position = vec4(x); }';
    kit.program(gl, vertex, '3 out vec4 color; void main() { color = vec4(1); }');
    gl.drawElements(gl.POINTS, 2, gl.UNSIGNED_SHORT, 0);
    kit.buffer(gl, new Uint16Array([1, 812, 2]), gl.ELEMENT_ARRAY_BUFFER);
    gl.drawElements(gl.POINTS, 4, gl.UNSIGNED_SHORT, 0);
    gl.vertexAttribIPointer(0, 1, gl.INT, 0, 0);
    gl.drawArrays(gl.POINTS, 0, 1);
    gl.deleteBuffer(position);
    gl.drawArrays(gl.POINTS, 0, 1);
  });
  const [noProgram, noIndices, pastEnds, mismatched, noBuffer] = (await inspectDraws(replayer, file)).draws;
  expect(messagesOf(noProgram)).toMatch(/^No program is in use/);
  expect(noProgram.rows.map(({ inputs }) => inputs[0].value)).toEqual([
    [1, 0, 0, 1],
    [2, 0, 0, 1],
  ]);
  expect(messagesOf(noIndices)).toMatch(/no element buffer/);
  expect(pastEnds.rows.map(({ vertex, flags, outputs }) => [vertex, flags, outputs[0]?.[0]])).toEqual([
    [1, 0, 2],
    [812, ROW.outOfRange, undefined],
    [2, ROW.notFinite, Number.NaN],
    [null, ROW.noIndex, undefined],
  ]);
  expect(messagesOf(pastEnds)).toMatch(/run to byte 8, but buffer#\d+ has 6 bytes/);
  expect(messagesOf(pastEnds)).toMatch(
    /vertex 812, but `x` has room for 3 \(buffer#\d+ "terrain", 12 bytes, stride 4\)/,
  );
  expect(messagesOf(mismatched)).toMatch(/`x` takes floats, but its pointer gives signed integers/);
  expect(mismatched.rows[0].inputs[0].value).toEqual([0x3f800000, 0, 0, 1]);
  expect(messagesOf(noBuffer)).toMatch(/`x` is enabled as an array, but has no buffer/);
  expect(noBuffer.rows[0]).toMatchObject({ flags: ROW.outOfRange, inputs: [{ value: null }], outputs: [null] });
});

for (const fromLoad of [true, false]) {
  test(`inspecting leaves no trace on running feedback or deleted objects, ${fromLoad ? 'from load' : 'mid-run'}`, async ({
    hooked,
    replayer,
  }) => {
    const file = await hooked.evaluate((fromLoad) => {
      if (fromLoad) gltape.start();
      const gl = kit.context();
      const vertex = `3 layout(location = 0) in vec2 p; out vec2 moved;
        void main() { moved = p * .5; gl_Position = vec4(p, 0, 1); gl_PointSize = 3.; }`;
      const program = kit.program(gl, vertex, '3 out vec4 color; void main() { color = vec4(1); }', (made) =>
        gl.transformFeedbackVaryings(made, ['moved'], gl.INTERLEAVED_ATTRIBS),
      );
      const [output, input] = [16, new Float32Array([0.5, 0.5, -0.5, 0.25])].map((data) => kit.buffer(gl, data));
      const held = gl.createVertexArray();
      gl.bindVertexArray(held);
      gl.vertexAttribPointer(0, 2, gl.FLOAT, false, 0, 0);
      gl.enableVertexAttribArray(0);
      gl.bindVertexArray(null);
      gl.deleteBuffer(input);
      gl.bindVertexArray(held);
      if (!fromLoad) gltape.start();
      gl.bindBufferBase(gl.TRANSFORM_FEEDBACK_BUFFER, 0, output);
      gl.beginTransformFeedback(gl.POINTS);
      gl.drawArrays(gl.POINTS, 0, 1);
      gl.drawArrays(gl.POINTS, 1, 1);
      gl.endTransformFeedback();
      gl.bindBufferBase(gl.TRANSFORM_FEEDBACK_BUFFER, 0, null);
      gl.bindBuffer(gl.ARRAY_BUFFER, output);
      gl.vertexAttribPointer(0, 2, gl.FLOAT, false, 0, 0);
      gl.deleteProgram(program);
      gl.drawArrays(gl.POINTS, 0, 1);
      gl.drawArrays(gl.POINTS, 1, 1);
      return gltape.stop();
    }, fromLoad);
    const { draws, undisturbed } = await inspectDraws(replayer, file);
    expect(draws.map(({ rows: [{ inputs, outputs }] }) => `${inputs[0].value} → ${outputs[2]}`)).toEqual([
      '0.5,0.5,0,1 → 0.25,0.25',
      '-0.5,0.25,0,1 → -0.25,0.125',
      '0.25,0.25,0,1 → 0.125,0.125',
      '-0.25,0.125,0,1 → -0.125,0.0625',
    ]);
    expect(undisturbed).toBe(true);
  });
}
