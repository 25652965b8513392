import { expectExact, test } from '../support/recorder-page.ts';

for (const api of ['webgl2', 'webgl']) {
  test(`keeps vertex arrays, constants and deleted buffers that are still held, on ${api}`, async ({
    hooked,
    replayer,
  }) => {
    const run = await hooked.evaluate((api) => {
      const gl = kit.context({ api });
      if (api === 'webgl') {
        const [arrays, instancing] = ['OES_vertex_array_object', 'ANGLE_instanced_arrays'].map((name) =>
          gl.getExtension(name),
        );
        for (const name of ['createVertexArray', 'bindVertexArray']) gl[name] = arrays[`${name}OES`].bind(arrays);
        for (const name of ['vertexAttribDivisor', 'drawElementsInstanced'])
          gl[name] = instancing[`${name}ANGLE`].bind(instancing);
      }
      kit.program(
        gl,
        'attribute vec2 p, shift; attribute vec4 tint; varying vec4 c; void main() { c = tint + p.xyxy; gl_Position = vec4(p + shift, 0., 1.); }',
        'varying vec4 c; void main() { gl_FragColor = c; }',
        (program) => ['p', 'shift', 'tint'].map((name, index) => gl.bindAttribLocation(program, index, name)),
      );
      const fill = (y) => {
        const corners = kit.buffer(gl, new Int16Array(12));
        gl.bufferSubData(gl.ARRAY_BUFFER, 4, new Int16Array([0, 0, 9, 20000, 0, 9, 0, 20000]));
        gl.vertexAttribPointer(0, 2, gl.SHORT, true, 6, 4);
        gl.vertexAttribPointer(0, 2, gl.SHORT, true, 7, 0);
        gl.getError();
        kit.buffer(gl, new Float32Array([-1, y, 0, y]));
        gl.vertexAttribPointer(1, 2, gl.FLOAT, false, 0, 0);
        gl.vertexAttribDivisor(1, 1);
        gl.enableVertexAttribArray(0);
        gl.enableVertexAttribArray(1);
        return [corners, kit.buffer(gl, new Uint8Array([9, 0, 1, 2]), gl.ELEMENT_ARRAY_BUFFER)];
      };
      const held = fill(-1);
      const [own, spare] = [gl.createVertexArray(), gl.createVertexArray()];
      gl.bindVertexArray(own);
      held.push(...fill(0));
      gl.bindVertexArray(spare);
      for (const buffer of held) gl.deleteBuffer(buffer);
      gl.vertexAttrib4f(2, 0.2, 0.1, 0.6, 1);
      return kit.recordFrame(gl, () => {
        for (const vertexArray of [null, own]) {
          gl.bindVertexArray(vertexArray);
          gl.drawElementsInstanced(gl.TRIANGLES, 3, gl.UNSIGNED_BYTE, 1, 2);
          gl.disableVertexAttribArray(1);
          gl.vertexAttrib4f(2, 0.5, 0.5, 0, 1);
        }
      });
    }, api);
    await expectExact(replayer, run);
  });
}

test('keeps uniforms of every shape, and block ranges', async ({ hooked, replayer }) => {
  const run = await hooked.evaluate(() => {
    const gl = kit.context();
    const program = kit.cover(
      gl,
      `3 struct Light { vec2 v[2]; bool on; };
      uniform Light lights[2]; uniform mat3x2 m[2]; uniform ivec3 i; uniform uint u; uniform bvec2 b; uniform float late;
      layout(std140) uniform A { vec4 a; }; layout(std140) uniform B { vec4 z; }; out vec4 c;
      void main() {
        c = fract(vec4(lights[0].v[0] + lights[1].v[1] * float(lights[1].on) + (m[0] + m[1]) * vec3(at, i.z) + vec2(b) * .3,
          float(u % 251u) / 251. + gl_DepthRange.far * .1 + late, .5) + a + z * at.x); }`,
    );
    const at = (name) => gl.getUniformLocation(program, name);
    gl.uniform2f(at('lights[0].v[0]'), 0.1, 0.2);
    gl.uniform2f(at('lights[1].v[1]'), 0.3, 0.15);
    gl.uniform1i(at('lights[1].on'), 7);
    gl.uniformMatrix3x2fv(
      at('m'),
      true,
      Array.from(kit.noise(12), (byte) => byte / 255),
    );
    gl.uniform3i(at('i'), 1, 2, -3);
    gl.uniform1ui(at('u'), 0xfffffff1);
    gl.uniform2f(at('b'), 0, 2);
    const buffer = kit.buffer(
      gl,
      Float32Array.from(kit.noise(256), (byte) => byte / 255),
      gl.UNIFORM_BUFFER,
    );
    gl.bindBufferRange(gl.UNIFORM_BUFFER, 3, buffer, 512, 16);
    gl.bindBufferBase(gl.UNIFORM_BUFFER, 5, buffer);
    gl.uniformBlockBinding(program, gl.getUniformBlockIndex(program, 'A'), 3);
    gl.uniformBlockBinding(program, gl.getUniformBlockIndex(program, 'B'), 5);
    const late = at('late');
    return kit.recordFrame(gl, () => {
      kit.draw(gl);
      gl.uniform1f(late, 0.4);
      gl.uniformBlockBinding(program, 0, 5);
      gl.bufferSubData(gl.UNIFORM_BUFFER, 0, new Float32Array([0.7]));
      gl.viewport(0, 0, 16, 16);
      kit.draw(gl);
    });
  });
  await expectExact(replayer, run);
});

test('keeps a program as it was linked, though its shaders have changed or gone', async ({ hooked, replayer }) => {
  const run = await hooked.evaluate(() => {
    const gl = kit.context();
    const [edited, stripped, deleted] = ['at, 0.', '0., at', 'at.x, 0., at.y'].map((color) =>
      kit.cover(gl, `void main() { gl_FragColor = vec4(${color}, 1.); }`),
    );
    const fragment = gl
      .getAttachedShaders(edited)
      .find((shader) => gl.getShaderParameter(shader, gl.SHADER_TYPE) === gl.FRAGMENT_SHADER);
    gl.shaderSource(fragment, 'void main() { gl_FragColor = vec4(1.); }');
    gl.compileShader(fragment);
    gl.shaderSource(fragment, 'never compiled');
    gl.bindAttribLocation(edited, 2, 'p');
    gl.vertexAttribPointer(2, 2, gl.FLOAT, false, 0, 0);
    for (const shader of gl.getAttachedShaders(stripped)) gl.detachShader(stripped, shader);
    for (const shader of gl.getAttachedShaders(deleted)) gl.deleteShader(shader);
    gl.deleteProgram(deleted);
    const drawAt = (x) => {
      gl.viewport(x, 0, 8, 32);
      kit.draw(gl);
    };
    return kit.recordFrame(gl, () => {
      drawAt(0);
      gl.useProgram(stripped);
      drawAt(8);
      gl.useProgram(edited);
      drawAt(16);
      gl.linkProgram(edited);
      gl.enableVertexAttribArray(2);
      gl.disableVertexAttribArray(0);
      drawAt(24);
    });
  });
  await expectExact(replayer, run);
});

test('keeps what transform feedback wrote, and its bindings', async ({ hooked, replayer }) => {
  const run = await hooked.evaluate(() => {
    const gl = kit.context();
    kit.program(
      gl,
      '3 layout(location = 0) in vec2 p; out vec2 next; void main() { next = fract(p * 1.7 + float(gl_VertexID) * vec2(.13, .29)); gl_Position = vec4(p * 2. - 1., 0, 1); gl_PointSize = 2.; }',
      '3 out vec4 c; void main() { c = vec4(1); }',
      (program) => gl.transformFeedbackVaryings(program, ['next'], gl.SEPARATE_ATTRIBS),
    );
    const buffers = [kit.buffer(gl, 160), kit.buffer(gl, 160)];
    const sides = buffers.map((buffer, n) => {
      const side = { vertexArray: gl.createVertexArray(), feedback: gl.createTransformFeedback() };
      gl.bindVertexArray(side.vertexArray);
      gl.bindBuffer(gl.ARRAY_BUFFER, buffer);
      gl.vertexAttribPointer(0, 2, gl.FLOAT, false, 0, 0);
      gl.enableVertexAttribArray(0);
      gl.bindTransformFeedback(gl.TRANSFORM_FEEDBACK, side.feedback);
      gl.bindBufferBase(gl.TRANSFORM_FEEDBACK_BUFFER, 0, buffers[1 - n]);
      return side;
    });
    gl.bindBuffer(gl.ARRAY_BUFFER, null);
    const query = gl.createQuery();
    const step = (n) => {
      gl.bindVertexArray(sides[n].vertexArray);
      gl.bindTransformFeedback(gl.TRANSFORM_FEEDBACK, sides[n].feedback);
      gl.beginQuery(gl.ANY_SAMPLES_PASSED, query);
      gl.beginTransformFeedback(gl.POINTS);
      gl.clear(gl.COLOR_BUFFER_BIT);
      gl.drawArrays(gl.POINTS, 0, 20);
      gl.endTransformFeedback();
      gl.endQuery(gl.ANY_SAMPLES_PASSED);
    };
    for (const n of [0, 1, 0]) step(n);
    return kit.recordFrame(gl, () => {
      gl.getQueryParameter(query, gl.QUERY_RESULT_AVAILABLE);
      for (const n of [1, 0, 1]) step(n);
    });
  });
  await expectExact(replayer, run);
});
