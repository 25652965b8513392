import * as GL from '../../../core/api/gl.ts';
import { availableSettings, SETTINGS } from '../../../core/api/settings.ts';
import { isAlive } from '../../../core/state/rules/programs.ts';
import { parameterOf } from '../../../core/state/rules/textures.ts';

const BUFFER_BINDINGS = [
  [GL.ARRAY_BUFFER, GL.ARRAY_BUFFER_BINDING],
  [GL.COPY_READ_BUFFER, GL.COPY_READ_BUFFER],
  [GL.COPY_WRITE_BUFFER, GL.COPY_WRITE_BUFFER],
  [GL.PIXEL_PACK_BUFFER, GL.PIXEL_PACK_BUFFER_BINDING],
  [GL.PIXEL_UNPACK_BUFFER, GL.PIXEL_UNPACK_BUFFER_BINDING],
  [GL.TRANSFORM_FEEDBACK_BUFFER, GL.TRANSFORM_FEEDBACK_BUFFER_BINDING],
  [GL.UNIFORM_BUFFER, GL.UNIFORM_BUFFER_BINDING],
];
const TEXTURE_BINDINGS = [
  [GL.TEXTURE_2D, GL.TEXTURE_BINDING_2D],
  [GL.TEXTURE_CUBE_MAP, GL.TEXTURE_BINDING_CUBE_MAP],
  [GL.TEXTURE_3D, GL.TEXTURE_BINDING_3D],
  [GL.TEXTURE_2D_ARRAY, GL.TEXTURE_BINDING_2D_ARRAY],
];
const PARAMETERS = [GL.TEXTURE_MIN_FILTER, GL.TEXTURE_MAG_FILTER, GL.TEXTURE_WRAP_S];
/** Browsers differ in how many of a full mask's bits they report. */
const WRITE_MASKS = [GL.STENCIL_WRITEMASK, GL.STENCIL_BACK_WRITEMASK];
const VALUE_MASKS = [GL.STENCIL_VALUE_MASK, GL.STENCIL_BACK_VALUE_MASK];

function* vertexArray(s, name) {
  const { attributes, elementBuffer } = s.vertexArray.value;
  yield [name(s.vertexArray.value), 'getParameter', GL.VERTEX_ARRAY_BINDING];
  yield [name(elementBuffer.value), 'getParameter', GL.ELEMENT_ARRAY_BUFFER_BINDING];
  for (const [index, { enabled, pointer, divisor }] of attributes.slice(0, 3).entries()) {
    const ask = (value, pname) => [value, 'getVertexAttrib', index, pname];
    yield ask(enabled.value, GL.VERTEX_ATTRIB_ARRAY_ENABLED);
    yield ask(name(pointer.buffer), GL.VERTEX_ATTRIB_ARRAY_BUFFER_BINDING);
    yield ask(pointer.size, GL.VERTEX_ATTRIB_ARRAY_SIZE);
    yield ask(pointer.type, GL.VERTEX_ATTRIB_ARRAY_TYPE);
    yield ask(pointer.normalized, GL.VERTEX_ATTRIB_ARRAY_NORMALIZED);
    yield ask(pointer.stride, GL.VERTEX_ATTRIB_ARRAY_STRIDE);
    yield ask(divisor.value, GL.VERTEX_ATTRIB_ARRAY_DIVISOR);
    yield ask(s.constants[index].value.values, GL.CURRENT_VERTEX_ATTRIB);
    if (s.webgl2) yield ask(pointer.integer, GL.VERTEX_ATTRIB_ARRAY_INTEGER);
    yield [pointer.offset, 'getVertexAttribOffset', index, GL.VERTEX_ATTRIB_ARRAY_POINTER];
  }
}

function* buffers(s, name) {
  for (const [n, { value }] of s.buffers.entries()) {
    const [target, binding] = BUFFER_BINDINGS[n];
    yield [name(value), 'getParameter', binding];
    if (value) yield [value.byteLength, 'getBufferParameter', target, GL.BUFFER_SIZE];
    if (value) yield [value.usage, 'getBufferParameter', target, GL.BUFFER_USAGE];
  }
  for (const [ranges, binding, start, size] of [
    [s.uniformBuffers, GL.UNIFORM_BUFFER_BINDING, GL.UNIFORM_BUFFER_START, GL.UNIFORM_BUFFER_SIZE],
    [
      s.feedback.value.buffers,
      GL.TRANSFORM_FEEDBACK_BUFFER_BINDING,
      GL.TRANSFORM_FEEDBACK_BUFFER_START,
      GL.TRANSFORM_FEEDBACK_BUFFER_SIZE,
    ],
  ]) {
    for (const [index, range] of ranges.slice(0, 3).entries()) {
      yield [name(range.buffer), 'getIndexedParameter', binding, index];
      if (range.buffer) yield [range.offset, 'getIndexedParameter', start, index];
      if (range.buffer) yield [range.size, 'getIndexedParameter', size, index];
    }
  }
}

function* textures(s, name) {
  const { textures: bound, sampler } = s.units[s.activeUnit.value];
  yield [GL.TEXTURE0 + s.activeUnit.value, 'getParameter', GL.ACTIVE_TEXTURE];
  for (const [n, { value }] of bound.entries()) {
    const [target, binding] = TEXTURE_BINDINGS[n];
    yield [name(value), 'getParameter', binding];
    for (const pname of value ? PARAMETERS : []) yield [parameterOf(value, pname), 'getTexParameter', target, pname];
  }
  if (s.webgl2) yield [name(sampler.value), 'getParameter', GL.SAMPLER_BINDING];
  for (const pname of sampler.value ? PARAMETERS : []) {
    yield [parameterOf(sampler.value, pname), 'getSamplerParameter', { name: name(sampler.value) }, pname];
  }
}

function* framebuffers(s, name) {
  const framebuffer = s.drawFramebuffer.value;
  yield [name(framebuffer), 'getParameter', GL.FRAMEBUFFER_BINDING];
  yield [name(s.renderbuffer.value), 'getParameter', GL.RENDERBUFFER_BINDING];
  if (s.renderbuffer.value) {
    yield [
      s.renderbuffer.value.storage.value?.width ?? 0,
      'getRenderbufferParameter',
      GL.RENDERBUFFER,
      GL.RENDERBUFFER_WIDTH,
    ];
  }
  const points = [
    GL.COLOR_ATTACHMENT0,
    GL.DEPTH_ATTACHMENT,
    ...(s.webgl2 ? [GL.COLOR_ATTACHMENT1, GL.STENCIL_ATTACHMENT] : [GL.DEPTH_STENCIL_ATTACHMENT]),
  ];
  for (const point of framebuffer === s.canvas ? [] : points) {
    const attached = framebuffer.attachments.get(point)?.value?.object;
    yield [
      name(attached),
      'getFramebufferAttachmentParameter',
      GL.FRAMEBUFFER,
      point,
      GL.FRAMEBUFFER_ATTACHMENT_OBJECT_NAME,
    ];
  }
  if (!s.webgl2) return;
  yield [name(s.readFramebuffer.value), 'getParameter', GL.READ_FRAMEBUFFER_BINDING];
  yield [s.readFramebuffer.value.readBuffer.value, 'getParameter', GL.READ_BUFFER];
  yield [framebuffer.drawBuffers.value[0], 'getParameter', GL.DRAW_BUFFER0];
}

function* program(s, name) {
  const current = s.program.value;
  yield [name(current), 'getParameter', GL.CURRENT_PROGRAM];
  if (!current?.link.report.linked) return;
  const subject = { name: name(current) };
  const uniform = (key, element, zeros) => current.link.uniforms.get(key)?.[element]?.value ?? zeros;
  yield [current.deleted, 'getProgramParameter', subject, GL.DELETE_STATUS];
  yield [current.shaders.length, 'getProgramParameter', subject, GL.ATTACHED_SHADERS];
  yield [uniform('m', 0, [0, 0, 0, 0]), 'getUniform', subject, 'm'];
  yield [uniform('t', 0, [0])[0], 'getUniform', subject, 't'];
  yield [uniform('b', 0, [0, 0]).map(Boolean), 'getUniform', subject, 'b'];
  for (const element of [0, 1, 2]) yield [uniform('f[0]', element, [0])[0], 'getUniform', subject, `f[${element}]`];
}

function* rest(s, name, objects) {
  for (const [pname] of availableSettings(SETTINGS, (feature) => s.has(feature)).flatMap(({ values }) => values)) {
    const value = s.setting(pname);
    if (!WRITE_MASKS.includes(pname) && !(VALUE_MASKS.includes(pname) && value > 255))
      yield [value, 'getParameter', pname];
  }
  for (const object of objects) {
    if (object.kind === 'shader' && name(object)) yield [isAlive(s, object), 'isShader', { name: name(object) }];
  }
  if (!s.webgl2) return;
  const feedback = s.feedback.value;
  yield [name(feedback), 'getParameter', GL.TRANSFORM_FEEDBACK_BINDING];
  yield [feedback.active.value !== null, 'getParameter', GL.TRANSFORM_FEEDBACK_ACTIVE];
  yield [feedback.paused.value, 'getParameter', GL.TRANSFORM_FEEDBACK_PAUSED];
  for (const [target, { value }] of s.queries) yield [name(value), 'getQuery', target, GL.CURRENT_QUERY];
}

/** What the model says that GL would answer, as [answer, getter, ...arguments]. */
export function predictions({ capture, contexts: [state], objects }) {
  const name = (object) => (object && capture.ref(object.id)?.label) ?? null;
  return [vertexArray, buffers, textures, framebuffers, program, rest].flatMap((part) => [
    ...part(state, name, objects.values()),
  ]);
}
