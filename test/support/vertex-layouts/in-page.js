// Draws random layouts, and asks the GPU what it made of them.

const INPUTS = ['vec4', 'vec4', 'vec4', 'ivec4', 'uvec4'];
const SIZE = 48;

globalThis.LayoutScene = class {
  constructor(vertices, instances) {
    const gl = kit.context({ width: SIZE, height: SIZE });
    const each = (line) => INPUTS.map(line).join('\n');
    // The corners lie on a circle, so that no three are in line. Only one instance is within the clip volume.
    const vertex = `3 ${each((type, n) => `layout(location = ${n}) in ${type} in${n}; flat out ${type} out${n};`)}
      uniform int shown;
      void main() {
        ${each((_, n) => `out${n} = in${n};`)}
        float angle = float(gl_VertexID * 7) * ${(Math.PI * 2) / vertices};
        gl_Position = vec4(cos(angle) * .9, sin(angle) * .9, float(gl_InstanceID - shown) * 2., 1.);
        gl_PointSize = 1.;
      }`;
    const fragment = '3 out vec4 color; void main() { color = vec4(gl_FrontFacing, !gl_FrontFacing, 0, 0) / 255.; }';
    const varyings = ['gl_Position', ...INPUTS.map((_, n) => `out${n}`)];
    const program = kit.program(gl, vertex, fragment, (made) =>
      gl.transformFeedbackVaryings(made, varyings, gl.INTERLEAVED_ATTRIBS),
    );
    Object.assign(this, { gl, vertices, instances, shown: gl.getUniformLocation(program, 'shown') });
    this.buffers = [1, 2].map((seed) => kit.buffer(gl, kit.noise(8192, seed)));
    kit.buffer(gl, 0, gl.ELEMENT_ARRAY_BUFFER);
    gl.vertexAttrib4f(1, 0.5, -2, 3, 4);
    gl.vertexAttribI4i(3, -(2 ** 31), 6, -7, 2 ** 31 - 1);
    gl.vertexAttribI4ui(4, 2 ** 32 - 1, 9, 10, 11);
    gl.enable(gl.BLEND);
    gl.blendFunc(gl.ONE, gl.ONE);
  }

  setUp({ pointers, instance, frontFace }) {
    const { gl } = this;
    for (const [
      n,
      { type, integer, size, normalized, stride, offset, divisor, buffer, enabled },
    ] of pointers.entries()) {
      gl.bindBuffer(gl.ARRAY_BUFFER, this.buffers[buffer]);
      if (integer) gl.vertexAttribIPointer(n, size, type, stride, offset);
      else gl.vertexAttribPointer(n, size, type, normalized, stride, offset);
      gl.vertexAttribDivisor(n, divisor);
      if (enabled) gl.enableVertexAttribArray(n);
      else gl.disableVertexAttribArray(n);
    }
    gl.uniform1i(this.shown, instance);
    gl.frontFace(frontFace);
    gl.clear(gl.COLOR_BUFFER_BIT);
  }

  draw(layout) {
    const { gl, instances } = this;
    const { mode, indexType, indices, first, count } = layout;
    this.setUp(layout);
    if (!indexType) return gl.drawArraysInstanced(mode, first, count, instances);
    const Indices = { [gl.UNSIGNED_BYTE]: Uint8Array, [gl.UNSIGNED_SHORT]: Uint16Array }[indexType] ?? Uint32Array;
    gl.bufferData(gl.ELEMENT_ARRAY_BUFFER, Indices.from(indices), gl.STREAM_DRAW);
    gl.drawElementsInstanced(mode, indices.length - first, indexType, first * Indices.BYTES_PER_ELEMENT, instances);
  }

  /** For each pixel, how many front faces and how many back faces covered it. */
  coverage() {
    const pixels = kit.pixels(this.gl);
    return [0, 1].map((channel) => pixels.filter((_, at) => at % 4 === channel).join());
  }

  /** The coverage of separate points, lines or triangles. */
  coverageOfList(layout, corners, vertices) {
    const { gl } = this;
    const mode = [gl.POINTS, gl.LINES, gl.TRIANGLES][corners - 1];
    this.draw({ ...layout, mode, indexType: gl.UNSIGNED_INT, indices: vertices, first: 0 });
    return this.coverage();
  }

  /** By vertex: the position and each input, as the shader had them. */
  fetched(layout) {
    const { gl, vertices, instances } = this;
    const words = (INPUTS.length + 1) * 4;
    const bytes = new Uint8Array(vertices * instances * words * 4);
    this.setUp(layout);
    const output = kit.buffer(gl, bytes.length, gl.TRANSFORM_FEEDBACK_BUFFER);
    gl.bindBufferBase(gl.TRANSFORM_FEEDBACK_BUFFER, 0, output);
    gl.beginTransformFeedback(gl.POINTS);
    gl.drawArraysInstanced(gl.POINTS, 0, vertices, instances);
    gl.endTransformFeedback();
    gl.getBufferSubData(gl.TRANSFORM_FEEDBACK_BUFFER, 0, bytes);
    gl.deleteBuffer(output);
    return Array.from({ length: vertices }, (_, vertex) =>
      ['vec4', ...INPUTS].map((type, n) => {
        const View = { ivec4: Int32Array, uvec4: Uint32Array }[type] ?? Float32Array;
        return [...new View(bytes.buffer, ((layout.instance * vertices + vertex) * words + n * 4) * 4, 4)];
      }),
    );
  }
};
