import { preprocess } from '@shaderfrog/glsl-parser/preprocessor/index.js';
import type { ContextState } from '../../core/state/model/context-state.ts';
import { isGlsl3, plainSource } from './source-text.ts';

/** The macros that a WebGL compiler defines. `extensions` are GLSL's names, such as "GL_ANGLE_multi_draw". */
export function predefinedMacros(source: string, extensions: string[]): Record<string, string> {
  const flags = ['GL_ES', 'GL_FRAGMENT_PRECISION_HIGH', ...extensions].map((name) => [name, '1']);
  return { ...Object.fromEntries(flags), __VERSION__: isGlsl3(source) ? '300' : '100' };
}

const GLSL_EXTENSIONS: Record<string, string | undefined> = {
  webgl_multi_draw: 'GL_ANGLE_multi_draw',
  webgl_multi_draw_instanced_base_vertex_base_instance: 'GL_ANGLE_multi_draw',
  webgl_draw_buffers: 'GL_EXT_draw_buffers',
  webgl_clip_cull_distance: 'GL_ANGLE_clip_cull_distance',
  webgl_blend_func_extended: 'GL_EXT_blend_func_extended',
};

export const glslExtensionOf = (name: string): string => GLSL_EXTENSIONS[name.toLowerCase()] ?? `GL_${name}`;

/** Those of a context's enabled extensions. */
export const glslExtensionsOf = ({ extensions }: ContextState): string[] =>
  [...extensions.values()].map(({ value }) => glslExtensionOf(value));

/** The code that the compiler sees, with no directive left. Throws on what the preprocessor can't read. */
export const expandedSource = (source: string, extensions: string[]): string =>
  preprocess(`${plainSource(source)}\n`, { defines: predefinedMacros(source, extensions) }).replace(/^\s*#.*/gm, '');
