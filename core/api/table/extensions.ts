import { BUFFER_FUNCTIONS } from './buffers.ts';
import { CONTEXT_FUNCTIONS } from './context.ts';
import { DRAWING_FUNCTIONS } from './drawing.ts';
import {
  answer,
  bits,
  bool,
  dataOffset,
  drawCount,
  enums,
  factor,
  float,
  glenum,
  int,
  intptr,
  ints,
  type ListType,
  mode,
  optional,
  type Param,
  query,
  shader,
  texture,
  uint,
  uints,
  vector,
} from './kinds.ts';
import { bind, draw, getter, inFamily, type Params, type Row, setting, state, type Table } from './row.ts';

const MIRRORED = { ...BUFFER_FUNCTIONS, ...CONTEXT_FUNCTIONS, ...DRAWING_FUNCTIONS };
const sameAs = <Name extends keyof typeof MIRRORED>(name: Name): (typeof MIRRORED)[Name] => ({
  ...MIRRORED[name],
  sameAs: name,
});

const of = <Functions extends Table>(extensions: string[], functions: Functions): Functions =>
  Object.fromEntries(
    Object.entries(functions).map(([name, row]) => [name, { ...row, extensions }]),
  ) as unknown as Functions;

const list = <Name extends string>(name: Name, kind: Param = ints): Params<`${Name}List` | `${Name}Offset`> =>
  ({ [`${name}List`]: kind, [`${name}Offset`]: dataOffset }) as Params<`${Name}List` | `${Name}Offset`>;
const arrays = { mode, ...list('firsts'), ...list('counts') };
const elements = { mode, ...list('counts'), type: glenum, ...list('offsets') };
const instances = list('instanceCounts');
const baseInstances = list('baseInstances', uints);
const multiDraw = <Name extends string>(params: Params<Name>): Row<Name | 'drawcount'> =>
  draw<Params[]>({ ...params, drawcount: drawCount });
const planeClearValue = (type: ListType): Row<'plane' | 'value' | 'srcOffset'> =>
  state({ plane: int, value: vector(type), srcOffset: optional(dataOffset) });

export const EXTENSION_FUNCTIONS = {
  ...of(['ANGLE_instanced_arrays'], {
    drawArraysInstancedANGLE: sameAs('drawArraysInstanced'),
    drawElementsInstancedANGLE: sameAs('drawElementsInstanced'),
    vertexAttribDivisorANGLE: sameAs('vertexAttribDivisor'),
  }),
  ...of(['OES_vertex_array_object'], {
    createVertexArrayOES: sameAs('createVertexArray'),
    deleteVertexArrayOES: sameAs('deleteVertexArray'),
    isVertexArrayOES: sameAs('isVertexArray'),
    bindVertexArrayOES: sameAs('bindVertexArray'),
  }),
  ...of(['WEBGL_draw_buffers'], { drawBuffersWEBGL: sameAs('drawBuffers') }),
  ...of(['WEBGL_multisampled_render_to_texture'], {
    renderbufferStorageMultisampleEXT: sameAs('renderbufferStorageMultisample'),
  }),
  ...of(['EXT_disjoint_timer_query'], {
    createQueryEXT: sameAs('createQuery'),
    deleteQueryEXT: sameAs('deleteQuery'),
    isQueryEXT: sameAs('isQuery'),
    beginQueryEXT: sameAs('beginQuery'),
    endQueryEXT: sameAs('endQuery'),
    getQueryEXT: sameAs('getQuery'),
    getQueryObjectEXT: sameAs('getQueryParameter'),
  }),
  ...of(['EXT_disjoint_timer_query', 'EXT_disjoint_timer_query_webgl2'], {
    queryCounterEXT: inFamily('query', state({ query, target: glenum })),
  }),
  ...of(['WEBGL_multi_draw'], {
    multiDrawArraysWEBGL: multiDraw(arrays),
    multiDrawElementsWEBGL: multiDraw(elements),
    multiDrawArraysInstancedWEBGL: multiDraw({ ...arrays, ...instances }),
    multiDrawElementsInstancedWEBGL: multiDraw({ ...elements, ...instances }),
  }),
  ...of(['WEBGL_draw_instanced_base_vertex_base_instance'], {
    drawArraysInstancedBaseInstanceWEBGL: draw({
      mode,
      first: int,
      count: int,
      instanceCount: int,
      baseInstance: uint,
    }),
    drawElementsInstancedBaseVertexBaseInstanceWEBGL: draw({
      mode,
      count: int,
      type: glenum,
      offset: intptr,
      instanceCount: int,
      baseVertex: int,
      baseInstance: uint,
    }),
  }),
  ...of(['WEBGL_multi_draw_instanced_base_vertex_base_instance'], {
    multiDrawArraysInstancedBaseInstanceWEBGL: multiDraw({ ...arrays, ...instances, ...baseInstances }),
    multiDrawElementsInstancedBaseVertexBaseInstanceWEBGL: multiDraw({
      ...elements,
      ...instances,
      ...list('baseVertices'),
      ...baseInstances,
    }),
  }),
  ...of(['OES_draw_buffers_indexed'], {
    enableiOES: inFamily('drawBufferSetting', state({ target: glenum, index: uint })),
    disableiOES: inFamily('drawBufferSetting', state({ target: glenum, index: uint })),
    blendEquationiOES: inFamily('drawBufferSetting', state({ buf: uint, mode: glenum })),
    blendEquationSeparateiOES: inFamily('drawBufferSetting', state({ buf: uint, modeRGB: glenum, modeAlpha: glenum })),
    blendFunciOES: inFamily('drawBufferSetting', state({ buf: uint, src: factor, dst: factor })),
    blendFuncSeparateiOES: inFamily(
      'drawBufferSetting',
      state({ buf: uint, srcRGB: factor, dstRGB: factor, srcAlpha: factor, dstAlpha: factor }),
    ),
    colorMaskiOES: inFamily('drawBufferSetting', state({ buf: uint, red: bool, green: bool, blue: bool, alpha: bool })),
  }),
  ...of(['OVR_multiview2'], {
    framebufferTextureMultiviewOVR: inFamily(
      'attach',
      bind({
        target: glenum,
        attachment: glenum,
        texture,
        level: int,
        baseViewIndex: int,
        numViews: int,
      }),
    ),
  }),
  ...of(['WEBGL_shader_pixel_local_storage'], {
    isCoherent: getter(bool),
    framebufferTexturePixelLocalStorageWEBGL: bind({ plane: int, texture, level: int, layer: int, usage: bits }),
    framebufferPixelLocalClearValuefvWEBGL: planeClearValue('Float32Array'),
    framebufferPixelLocalClearValueivWEBGL: planeClearValue('Int32Array'),
    framebufferPixelLocalClearValueuivWEBGL: planeClearValue('Uint32Array'),
    beginPixelLocalStorageWEBGL: state({ loadops: enums }),
    endPixelLocalStorageWEBGL: state({ storeops: enums }),
    pixelLocalStorageBarrierWEBGL: state(),
    getFramebufferPixelLocalStorageParameterWEBGL: getter(answer, { plane: int, pname: glenum }),
  }),
  ...of(['EXT_clip_control'], { clipControlEXT: setting({ origin: glenum, depth: glenum }) }),
  ...of(['EXT_polygon_offset_clamp'], {
    polygonOffsetClampEXT: setting({ factor: float, units: float, clamp: float }),
  }),
  ...of(['WEBGL_polygon_mode'], { polygonModeWEBGL: setting({ face: glenum, mode: glenum }) }),
  ...of(['WEBGL_provoking_vertex'], { provokingVertexWEBGL: setting({ provokeMode: glenum }) }),
  ...of(['WEBGL_lose_context'], { loseContext: state(), restoreContext: inFamily('inert', state()) }),
  ...of(['WEBGL_debug_shaders'], { getTranslatedShaderSource: getter(answer, { shader }) }),
  ...of(['WEBGL_compressed_texture_astc'], { getSupportedProfiles: getter(answer) }),
} satisfies Table;
