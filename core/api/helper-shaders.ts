import type { TextureFormat } from './texture-formats.ts';

/** Draws one triangle over the whole viewport, from three vertices with no attributes. */
export const COVERING_VERTEX_SHADER = `#version 300 es
void main() { gl_Position = vec4(gl_VertexID == 1 ? 3. : -1., gl_VertexID == 2 ? 3. : -1., 0., 1.); }`;

export const FRAGMENT_PREAMBLE = '#version 300 es\nprecision highp float;\nprecision highp int;\n';

/** What GLSL puts before `sampler` and `vec4` for a format. */
export const GLSL_PREFIXES: Record<TextureFormat['sampled'], string> = { float: '', int: 'i', uint: 'u' };
