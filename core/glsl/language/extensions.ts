export type Version = 100 | 300;

/** For each WebGL extension that adds to GLSL: its name there, and the only version that has it, if there is one. */
const EXTENSIONS: [webgl: string, glsl: string, only?: Version][] = [
  ['OES_standard_derivatives', 'GL_OES_standard_derivatives', 100],
  ['EXT_frag_depth', 'GL_EXT_frag_depth', 100],
  ['EXT_shader_texture_lod', 'GL_EXT_shader_texture_lod', 100],
  ['WEBGL_draw_buffers', 'GL_EXT_draw_buffers', 100],
  ['WEBGL_blend_func_extended', 'GL_EXT_blend_func_extended'],
  ['WEBGL_multi_draw', 'GL_ANGLE_multi_draw'],
  ['WEBGL_multi_draw_instanced_base_vertex_base_instance', 'GL_ANGLE_multi_draw'],
  ['WEBGL_multi_draw_instanced_base_vertex_base_instance', 'GL_ANGLE_base_vertex_base_instance_shader_builtin', 300],
  ['WEBGL_draw_instanced_base_vertex_base_instance', 'GL_ANGLE_base_vertex_base_instance_shader_builtin', 300],
  ['WEBGL_clip_cull_distance', 'GL_ANGLE_clip_cull_distance', 300],
  ['WEBGL_shader_pixel_local_storage', 'GL_ANGLE_shader_pixel_local_storage', 300],
  ['OVR_multiview2', 'GL_OVR_multiview2', 300],
  ['EXT_conservative_depth', 'GL_EXT_conservative_depth', 300],
  ['NV_shader_noperspective_interpolation', 'GL_NV_shader_noperspective_interpolation', 300],
  ['OES_sample_variables', 'GL_OES_sample_variables', 300],
  ['OES_shader_multisample_interpolation', 'GL_OES_shader_multisample_interpolation', 300],
];

/** The macros that some enabled WebGL extensions define. */
export function extensionMacros(enabled: readonly string[], version: Version): string[] {
  const names = new Set(enabled.map((name) => name.toLowerCase()));
  return EXTENSIONS.filter(([webgl, , only = version]) => only === version && names.has(webgl.toLowerCase())).map(
    ([, glsl]) => glsl,
  );
}

/** GLSL ES 3.00 has what these add, and WebGL 2 lacks them. */
export const CORE_IN_300 = EXTENSIONS.filter(([, , only]) => only === 100).map(([, glsl]) => glsl);
