import fc from 'fast-check';
import * as GL from '../../../core/api/gl.ts';

// A call is [name, ...args]. { slot } stands for an object, { into } keeps the result, { array } is a typed array.

const of = (...values) => fc.constantFrom(...values);
/** Mostly values that GL takes, so that state builds up, and now and then one that it refuses. */
const mostly = (good, bad) => fc.oneof({ arbitrary: of(...good), weight: 9 }, { arbitrary: of(...bad), weight: 1 });
const call = (name, ...args) => fc.tuple(typeof name === 'string' ? fc.constant(name) : name, ...args);
const slotsOf = (kind, count) => Array.from({ length: count }, (_, n) => ({ slot: `${kind}${n}` }));

const COUNTS = {
  Buffer: 5,
  VertexArray: 2,
  Texture: 4,
  Sampler: 2,
  Renderbuffer: 2,
  Framebuffer: 2,
  Program: 2,
  TransformFeedback: 2,
  Query: 2,
};
const WEBGL1_KINDS = ['Buffer', 'VertexArray', 'Texture', 'Renderbuffer', 'Framebuffer', 'Program'];
const kindsOf = (api) => (api === 'webgl2' ? Object.keys(COUNTS) : WEBGL1_KINDS);
const object = (kind) => mostly(slotsOf(kind, COUNTS[kind]), [null]);
const program = of(...slotsOf('Program', 2));
const shader = of(...slotsOf('Shader', 3));

const SHADERS = [
  [
    GL.VERTEX_SHADER,
    'attribute vec4 p; uniform mat2 m; uniform float f[3]; void main() { gl_Position = p * m[1].x * (f[0] + f[1] + f[2]); }',
  ],
  [
    GL.FRAGMENT_SHADER,
    'precision highp float; uniform sampler2D t; uniform bvec2 b; void main() { gl_FragColor = texture2D(t, vec2(b)); }',
  ],
  [GL.FRAGMENT_SHADER, 'does not compile'],
];
const UNIFORMS = ['m', 'f', 'f[1]', 't', 'b'];

export function setUpCalls(api) {
  return [
    ...(api === 'webgl' ? ['OES_vertex_array_object', 'ANGLE_instanced_arrays'] : []).map((name) => [
      'getExtension',
      name,
    ]),
    ...kindsOf(api).flatMap((kind) => slotsOf(kind, COUNTS[kind]).map(({ slot }) => [`create${kind}`, { into: slot }])),
    ...SHADERS.flatMap(([type, source], n) => [
      ['createShader', type, { into: `Shader${n}` }],
      ['shaderSource', { slot: `Shader${n}` }, source],
      ['compileShader', { slot: `Shader${n}` }],
    ]),
    ...slotsOf('Program', 2).flatMap((each) => [
      ...slotsOf('Shader', 2).map((stage) => ['attachShader', each, stage]),
      ...(api === 'webgl2' ? [['transformFeedbackVaryings', each, ['gl_Position'], GL.INTERLEAVED_ATTRIBS]] : []),
      ['linkProgram', each],
    ]),
    ['useProgram', { slot: 'Program0' }],
    ...UNIFORMS.map((name) => ['getUniformLocation', { slot: 'Program0' }, name, { into: name }]),
  ];
}

const bufferTarget = fc.oneof(
  of(GL.ARRAY_BUFFER, GL.ELEMENT_ARRAY_BUFFER),
  mostly(
    [
      GL.ARRAY_BUFFER,
      GL.COPY_READ_BUFFER,
      GL.COPY_WRITE_BUFFER,
      GL.UNIFORM_BUFFER,
      GL.TRANSFORM_FEEDBACK_BUFFER,
      GL.PIXEL_PACK_BUFFER,
    ],
    [GL.TEXTURE_2D, GL.PIXEL_UNPACK_BUFFER],
  ),
);
const indexedTarget = mostly([GL.UNIFORM_BUFFER, GL.TRANSFORM_FEEDBACK_BUFFER], [GL.ARRAY_BUFFER]);
const index = mostly([0, 1, 2], [1000, -1]);
const size = mostly([1, 2, 3, 4], [0, 5]);
const type = mostly([GL.FLOAT, GL.UNSIGNED_BYTE, GL.SHORT, GL.INT, GL.HALF_FLOAT, GL.INT_2_10_10_10_REV], [GL.RGBA]);
const stride = mostly([0, 4, 16, 252], [3, 256, -4]);
const offset = mostly([0, 0, 4, 256], [1, 2, -4]);
const flag = fc.boolean();
const fraction = of(0, 0.25, 1, 2, -1);
const floats = (...lengths) =>
  of(...lengths).chain((length) => fc.array(fraction, { minLength: length, maxLength: length }));
const textureTarget = mostly(
  [GL.TEXTURE_2D, GL.TEXTURE_2D, GL.TEXTURE_CUBE_MAP, GL.TEXTURE_3D, GL.TEXTURE_2D_ARRAY],
  [GL.RENDERBUFFER],
);
const imageTarget = mostly([GL.TEXTURE_2D, GL.TEXTURE_2D, GL.TEXTURE_CUBE_MAP_NEGATIVE_Y], [GL.TEXTURE_CUBE_MAP]);
const parameter = mostly(
  [GL.TEXTURE_MIN_FILTER, GL.TEXTURE_MAG_FILTER, GL.TEXTURE_WRAP_S],
  [GL.TEXTURE_BASE_LEVEL, GL.BLEND],
);
const parameterValue = of(GL.NEAREST, GL.LINEAR_MIPMAP_LINEAR, GL.CLAMP_TO_EDGE, 1, -1);
const framebufferTarget = mostly(
  [GL.FRAMEBUFFER, GL.FRAMEBUFFER, GL.READ_FRAMEBUFFER, GL.DRAW_FRAMEBUFFER],
  [GL.TEXTURE_2D],
);
const point = mostly(
  [GL.COLOR_ATTACHMENT0, GL.COLOR_ATTACHMENT1, GL.DEPTH_ATTACHMENT, GL.DEPTH_STENCIL_ATTACHMENT],
  [GL.BACK],
);
const side = mostly([1, 4, 6], [-1, 1 << 20]);
const face = mostly([GL.FRONT, GL.BACK, GL.FRONT_AND_BACK], [GL.CW]);
const comparison = mostly([GL.NEVER, GL.EQUAL, GL.GEQUAL], [GL.KEEP]);
const factor = mostly([GL.ZERO, GL.SRC_ALPHA, GL.CONSTANT_COLOR, GL.CONSTANT_ALPHA, GL.SRC_ALPHA_SATURATE], [GL.LESS]);
const action = mostly([GL.ZERO, GL.INCR, GL.INVERT], [GL.ONE]);
const location = of(...UNIFORMS.map((slot) => ({ slot })), null);
const queryTarget = mostly(
  [GL.ANY_SAMPLES_PASSED, GL.ANY_SAMPLES_PASSED_CONSERVATIVE, GL.TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN],
  [GL.BLEND],
);

const common = [
  [12, call('bindBuffer', bufferTarget, object('Buffer'))],
  [
    4,
    call(
      'bufferData',
      bufferTarget,
      mostly([16, 1024, { array: 'Float32Array', length: 6 }], [-1, [1, 2, 3], [8], null]),
      mostly([GL.STATIC_DRAW, GL.DYNAMIC_DRAW, GL.STREAM_READ], [GL.FLOAT]),
    ),
  ],
  [4, call('bindVertexArray', of(...slotsOf('VertexArray', 2), null))],
  [8, call('vertexAttribPointer', index, size, type, flag, stride, offset)],
  [3, call(of('enableVertexAttribArray', 'disableVertexAttribArray'), index)],
  [1, call('vertexAttribDivisor', index, of(0, 1, 3))],
  [1, call('vertexAttrib2f', index, fraction, fraction)],
  [1, call('vertexAttrib3fv', index, floats(2, 3, 4))],
  [2, call('activeTexture', mostly([GL.TEXTURE0, GL.TEXTURE1], [0, GL.TEXTURE0 + 1000]))],
  [6, call('bindTexture', textureTarget, object('Texture'))],
  [2, call('texParameteri', textureTarget, parameter, parameterValue)],
  [3, call('bindFramebuffer', framebufferTarget, object('Framebuffer'))],
  [
    3,
    call('framebufferTexture2D', framebufferTarget, point, imageTarget, object('Texture'), mostly([0, 0, 1], [-1, 99])),
  ],
  [2, call('bindRenderbuffer', mostly([GL.RENDERBUFFER], [GL.FRAMEBUFFER]), object('Renderbuffer'))],
  [
    2,
    call(
      'renderbufferStorage',
      of(GL.RENDERBUFFER),
      of(GL.RGBA4, GL.RGBA8, GL.DEPTH_STENCIL, GL.RGBA32F, GL.RGB8UI),
      side,
      side,
    ),
  ],
  [2, call('framebufferRenderbuffer', framebufferTarget, point, of(GL.RENDERBUFFER), object('Renderbuffer'))],
  [2, call('useProgram', object('Program'))],
  [1, call(of('attachShader', 'detachShader'), program, shader)],
  [
    1,
    call(mostly(['linkProgram'], ['deleteShader']), program).chain(([name, each]) =>
      call(name, name === 'linkProgram' ? of(each) : shader),
    ),
  ],
  [2, of(...UNIFORMS).chain((name) => call('getUniformLocation', program, of(name), of({ into: name })))],
  [2, call(of('uniform1f', 'uniform1i'), location, of(0, 1, 5, 4000))],
  [2, call(of('uniform1fv', 'uniform2fv'), location, floats(0, 1, 2, 4))],
  [1, call('uniformMatrix2fv', location, flag, floats(3, 4, 8))],
  [
    1,
    call(of('enable', 'disable'), mostly([GL.BLEND, GL.CULL_FACE, GL.DITHER, GL.RASTERIZER_DISCARD], [GL.TEXTURE_2D])),
  ],
  [1, call(of('viewport', 'scissor'), of(-1, 2), of(0, 3), side, side)],
  [1, fc.oneof(call('blendFunc', factor, factor), call('blendEquation', of(GL.FUNC_SUBTRACT, GL.MAX, GL.ONE)))],
  [
    1,
    fc.oneof(
      call('stencilFuncSeparate', face, comparison, of(0, 7), of(3, 255)),
      call('stencilOpSeparate', face, action, action, action),
    ),
  ],
  [
    1,
    fc.oneof(
      call('depthRange', fraction, fraction),
      call('clearDepth', fraction),
      call('depthFunc', comparison),
      call('cullFace', face),
    ),
  ],
  [
    1,
    call(
      'pixelStorei',
      of(GL.PACK_ALIGNMENT, GL.UNPACK_ALIGNMENT, GL.UNPACK_FLIP_Y_WEBGL, GL.PACK_ROW_LENGTH, GL.BLEND),
      of(0, 1, 3, 8, -1),
    ),
  ],
];

const webgl2Only = [
  [4, call('bindBufferBase', indexedTarget, index, object('Buffer'))],
  [4, call('bindBufferRange', indexedTarget, index, object('Buffer'), offset, mostly([16, 4096], [0, 2, -4]))],
  [3, call('vertexAttribIPointer', index, size, type, stride, offset)],
  [1, call(of('vertexAttribI4i', 'vertexAttribI4ui'), index, of(1, 7), of(2), of(3), of(4))],
  [1, call('bindSampler', index, object('Sampler'))],
  [1, call('samplerParameteri', of(...slotsOf('Sampler', 2)), parameter, parameterValue)],
  [
    2,
    call(
      'framebufferTextureLayer',
      framebufferTarget,
      point,
      object('Texture'),
      mostly([0, 1], [-1]),
      mostly([0, 2], [-1, 1 << 20]),
    ),
  ],
  [1, call('drawBuffers', of([GL.NONE], [GL.BACK], [GL.NONE, GL.COLOR_ATTACHMENT1], [GL.COLOR_ATTACHMENT1]))],
  [1, call('readBuffer', of(GL.NONE, GL.BACK, GL.COLOR_ATTACHMENT1, GL.DEPTH_ATTACHMENT))],
  [2, call('bindTransformFeedback', of(GL.TRANSFORM_FEEDBACK), object('TransformFeedback'))],
  [2, call('beginTransformFeedback', mostly([GL.POINTS], [GL.LINE_STRIP]))],
  [2, call(of('endTransformFeedback', 'pauseTransformFeedback', 'resumeTransformFeedback'))],
  [1, fc.oneof(call('beginQuery', queryTarget, of(...slotsOf('Query', 2))), call('endQuery', queryTarget))],
];

/** Sequences of calls, valid and not. */
export function randomCalls(api, length) {
  const lifetime = of(...kindsOf(api)).chain((kind) =>
    of(...slotsOf(kind, COUNTS[kind])).chain((each) =>
      of([`delete${kind}`, each], [`create${kind}`, { into: each.slot }]),
    ),
  );
  const choices = [[5, lifetime], ...common, ...(api === 'webgl2' ? webgl2Only : [])];
  return fc.array(fc.oneof(...choices.map(([weight, arbitrary]) => ({ weight, arbitrary }))), {
    maxLength: length,
    size: 'max',
  });
}
