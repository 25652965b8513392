// Renderbuffers, depth, stencil and the canvas take no upload, so the snapshot draws their contents into them.
// Each painting starts from initial settings, leaves them so but for the viewport, and deletes what it made.

import * as GL from '../../core/api/gl.ts';
import { COVERING_VERTEX_SHADER, FRAGMENT_PREAMBLE, GLSL_PREFIXES } from '../../core/api/helper-shaders.ts';
import { type TextureFormat, textureFormatOf } from '../../core/api/texture-formats.ts';
import type { Surface } from '../readback/surfaces.ts';
import { newId } from '../tracking/tracked.ts';
import { isAllZeros } from './context-snapshot.ts';
import { linkFrom } from './programs.ts';
import type { Prologue } from './prologue.ts';

type Source = NonNullable<Surface['color']>;

const TEXEL = 'texelFetch(image, ivec2(gl_FragCoord.xy), 0)';
const fragmentShader = (prefix: string, declaration: string, statement: string): string =>
  `${FRAGMENT_PREAMBLE}uniform highp ${prefix}sampler2D image;\n${declaration}\nvoid main() { ${statement} }`;

const WEBGL1_VERTEX_SHADER = `attribute vec4 corner; varying vec2 at;
void main() { at = corner.xy * .5 + .5; gl_Position = corner; }`;
const webgl1Shader = (statement: string): string => `precision highp float;
uniform highp sampler2D image; uniform float bit; varying vec2 at;
void main() { vec4 texel = texture2D(image, at), bytes = floor(texel * 255. + .5); ${statement} }`;
const UNPACK_DEPTH = `float depth = dot(bytes.xyz, vec3(65536., 256., 1.)) / 16777216.;
for (float n = 0.; n < 64.; n++) if (n < bytes.w) depth *= .5;
gl_FragDepthEXT = texel == vec4(0.) ? 1. : depth;`;

const sourceOf = (internalformat: number, texels: Source['texels']): Source => ({
  internalformat,
  format: textureFormatOf(internalformat, GL.UNSIGNED_BYTE) as TextureFormat,
  texels,
});

/** Runs `draw` with a program in use and `source` on unit 0. */
function withPainter(
  out: Prologue,
  { width, height }: Surface,
  source: Source,
  fragment: string,
  draw: (program: number) => void,
): void {
  const program = out.create('program');
  if (!out.webgl2) out.call('bindAttribLocation', program, 0, 'corner');
  linkFrom(out, program, out.webgl2 ? COVERING_VERTEX_SHADER : WEBGL1_VERTEX_SHADER, fragment);
  out.call('useProgram', program);

  const texture = out.create('texture');
  const { internalformat, format, texels } = source;
  out.call('bindTexture', GL.TEXTURE_2D, texture);
  out.call('pixelStorei', GL.UNPACK_ALIGNMENT, 1);
  out.call('texImage2D', GL.TEXTURE_2D, 0, internalformat, width, height, 0, format.format, format.types[0], texels);
  for (const filter of [GL.TEXTURE_MIN_FILTER, GL.TEXTURE_MAG_FILTER])
    out.call('texParameteri', GL.TEXTURE_2D, filter, GL.NEAREST);
  for (const wrap of [GL.TEXTURE_WRAP_S, GL.TEXTURE_WRAP_T])
    out.call('texParameteri', GL.TEXTURE_2D, wrap, GL.CLAMP_TO_EDGE);
  out.call('viewport', 0, 0, width, height);

  draw(program);
  out.call('useProgram', 0);
  out.delete('program', program);
  out.delete('texture', texture);
}

function cover(out: Prologue): void {
  const corners = out.webgl2 ? 0 : out.create('buffer');
  if (corners) {
    out.call('bindBuffer', GL.ARRAY_BUFFER, corners);
    out.call('bufferData', GL.ARRAY_BUFFER, Float32Array.of(-1, -1, 0, 1, 3, -1, 0, 1, -1, 3, 0, 1), GL.STATIC_DRAW);
    out.call('vertexAttribPointer', 0, 4, GL.FLOAT, false, 0, 0);
    out.call('enableVertexAttribArray', 0);
  }
  out.call('drawArrays', GL.TRIANGLES, 0, 3);
  if (!corners) return;
  out.call('disableVertexAttribArray', 0);
  out.delete('buffer', corners);
}

function paintColor(out: Prologue, surface: Surface, color: Source): void {
  const prefix = GLSL_PREFIXES[color.format.sampled];
  const fragment = out.webgl2
    ? fragmentShader(prefix, `out ${prefix}vec4 color;`, `color = ${TEXEL};`)
    : webgl1Shader('gl_FragColor = texel;');
  out.call('disable', GL.DITHER);
  withPainter(out, surface, color, fragment, () => cover(out));
  out.call('enable', GL.DITHER);
}

function withTestOnly(out: Prologue, test: number, work: () => void): void {
  out.call('colorMask', false, false, false, false);
  out.call('enable', test);
  work();
  out.call('disable', test);
  out.call('colorMask', true, true, true, true);
}

function paintDepth(out: Prologue, surface: Surface, depth: Source['texels']): void {
  const fragment = out.webgl2
    ? fragmentShader('', '', `gl_FragDepth = ${TEXEL}.r;`)
    : `#extension GL_EXT_frag_depth : require\n${webgl1Shader(UNPACK_DEPTH)}`;
  if (!out.webgl2) out.callGiving(true, 'getExtension', 'EXT_frag_depth');
  out.call('depthFunc', GL.ALWAYS);
  withPainter(out, surface, sourceOf(out.webgl2 ? GL.R32F : GL.RGBA, depth), fragment, () => cover(out));
  out.call('depthFunc', GL.LESS);
}

/** A shader can't write stencil values, so each bit gets a draw that discards where the bit is clear. */
function paintStencil(out: Prologue, surface: Surface, stencil: Uint8Array<ArrayBuffer>): void {
  const fragment = out.webgl2
    ? fragmentShader('u', 'uniform float bit;', `if ((${TEXEL}.r & uint(bit)) == 0u) discard;`)
    : webgl1Shader('if (mod(floor(bytes.r / bit), 2.) < .5) discard;');
  out.call('stencilFunc', GL.ALWAYS, 0xff, 0xffffffff);
  out.call('stencilOp', GL.KEEP, GL.KEEP, GL.REPLACE);
  withPainter(out, surface, sourceOf(out.webgl2 ? GL.R8UI : GL.LUMINANCE, stencil), fragment, (program) => {
    const location = newId();
    out.callGiving(location, 'getUniformLocation', program, 'bit');
    for (let bit = 1; bit < 256; bit <<= 1) {
      out.call('uniform1f', location, bit);
      out.call('stencilMask', bit);
      cover(out);
    }
  });
  out.call('stencilMask', 0xffffffff);
  out.call('stencilOp', GL.KEEP, GL.KEEP, GL.KEEP);
  out.call('stencilFunc', GL.ALWAYS, 0, 0xffffffff);
}

/** Paints a new image that `attach` attaches, or else the empty canvas. Says whether there was anything to paint. */
export function paint(out: Prologue, surface: Surface, attach?: () => void): boolean {
  const color = surface.color && !isAllZeros(surface.color.texels) && surface.color;
  const depth = surface.depth?.some((value) => value !== (out.webgl2 ? 1 : 0)) && (surface.depth as Source['texels']);
  const stencil = surface.stencil && !isAllZeros(surface.stencil) && (surface.stencil as Uint8Array<ArrayBuffer>);
  if (!color && !depth && !stencil) return false;

  const framebuffer = attach ? out.create('framebuffer') : 0;
  out.call('bindFramebuffer', GL.FRAMEBUFFER, framebuffer);
  attach?.();
  if (color) paintColor(out, surface, color);
  if (depth) withTestOnly(out, GL.DEPTH_TEST, () => paintDepth(out, surface, depth));
  if (stencil) withTestOnly(out, GL.STENCIL_TEST, () => paintStencil(out, surface, stencil));
  if (framebuffer) out.delete('framebuffer', framebuffer);
  return true;
}
