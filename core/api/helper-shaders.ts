import * as GL from './gl.ts';
import type { TextureFormat } from './texture-formats.ts';

/** Draws one triangle over the whole viewport, from three vertices with no attributes. */
export const COVERING_VERTEX_SHADER = `#version 300 es
void main() { gl_Position = vec4(gl_VertexID == 1 ? 3. : -1., gl_VertexID == 2 ? 3. : -1., 0., 1.); }`;

export const FRAGMENT_PREAMBLE = '#version 300 es\nprecision highp float;\nprecision highp int;\n';

/** What GLSL puts before `sampler` and `vec4` for a format. */
export const GLSL_PREFIXES: Record<TextureFormat['sampled'], string> = { float: '', int: 'i', uint: 'u' };

/** For each face, the direction of the texel at `p`, which runs from -1 to 1. */
const DIRECTIONS = [
  '1., -p.y, -p.x',
  '-1., -p.y, p.x',
  'p.x, 1., p.y',
  'p.x, -1., -p.y',
  'p.x, -p.y, 1.',
  '-p.x, -p.y, -1.',
];

export const cubeDirectionOf = (face: number): string => `vec3(${DIRECTIONS[face - GL.TEXTURE_CUBE_MAP_POSITIVE_X]})`;

/** Sampling decodes sRGB. This GLSL statement undoes that for the `vec4 texel`. */
export const ENCODE_SRGB =
  'texel.rgb = mix(texel.rgb * 12.92, 1.055 * pow(texel.rgb, vec3(1. / 2.4)) - .055, step(.0031308, texel.rgb));';
