// Engines enable many extensions that they never use, so a missing one matters only at a call that needs it.

import { shaderOrFault } from '../../analysis/shaders/sources.ts';
import { argument, argumentsOf } from '../../core/api/arguments.ts';
import { compressedFormatOf } from '../../core/api/compressed-formats.ts';
import { FUNCTIONS, type GlFunction, hasParam } from '../../core/api/functions.ts';
import * as GL from '../../core/api/gl.ts';
import { initialValues, SETTINGS, settingCall } from '../../core/api/settings.ts';
import { textureFormatOf } from '../../core/api/texture-formats.ts';
import type { TapeRecord } from '../../core/format/records.ts';
import { extensionMacros } from '../../core/glsl/language/extensions.ts';
import { GlslError } from '../../core/glsl/language/glsl-error.ts';

/** They tell the page things, and change nothing that it draws. */
const HARMLESS = /^(KHR_parallel_shader_compile|WEBGL_debug_|WEBGL_lose_context|EXT_disjoint_timer_query)/i;
const TIMERS = ['EXT_disjoint_timer_query', 'EXT_disjoint_timer_query_webgl2'];

/** The extensions that do no more than let a parameter or a blend function have these values. */
const VALUES: Record<string, number[]> = {
  EXT_texture_filter_anisotropic: [GL.TEXTURE_MAX_ANISOTROPY_EXT],
  EXT_texture_mirror_clamp_to_edge: [GL.MIRROR_CLAMP_TO_EDGE_EXT],
  WEBGL_stencil_texturing: [GL.DEPTH_STENCIL_TEXTURE_MODE_WEBGL],
  EXT_blend_minmax: [GL.MIN, GL.MAX],
  WEBGL_blend_func_extended: [
    GL.SRC1_COLOR_WEBGL,
    GL.SRC1_ALPHA_WEBGL,
    GL.ONE_MINUS_SRC1_COLOR_WEBGL,
    GL.ONE_MINUS_SRC1_ALPHA_WEBGL,
  ],
};
const FORMATS = /compress|^(EXT_texture_norm16|EXT_sRGB|WEBGL_depth_texture|OES_texture_(half_)?float)$/i;

/** Whether a draw needs one of these depends on the images that it uses: see `draw-needs.ts`. */
export const isNeededByDraws = (name: string): boolean =>
  /color_buffer|_float_linear$|^(EXT_float_blend|EXT_render_snorm|WEBGL_render_shared_exponent|OES_fbo_render_mipmap)$/i.test(
    name,
  );

const macrosOf = (name: string): string[] => [...extensionMacros([name], 100), ...extensionMacros([name], 300)];
const isAmong = (names: string[] | undefined, name: string): boolean =>
  !!names?.some((each) => each.toLowerCase() === name.toLowerCase());

export const isNamedIn = (source: string, name: string): boolean =>
  macrosOf(name).some((macro) => source.includes(macro));

export const isHarmless = (name: string): boolean => HARMLESS.test(name);

/** Whether gltape can tell which calls need an extension. Any other may matter from the moment that it is enabled. */
export const isUnderstood = (name: string): boolean =>
  isHarmless(name) ||
  isNeededByDraws(name) ||
  FORMATS.test(name) ||
  isAmong(Object.keys(VALUES), name) ||
  macrosOf(name).length > 0 ||
  [...SETTINGS.map(({ needs }) => needs), ...FUNCTIONS.map(({ extensions }) => extensions)].some((names) =>
    isAmong(names, name),
  );

const takesFormat = (fn: GlFunction): boolean => hasParam(fn, 'internalformat');
const takesValues = ({ family, coreName }: GlFunction): boolean =>
  family === 'textureParameter' || family === 'samplerParameter' || /^blend(Func|Equation)/.test(coreName);
const switchesOn = (fn: GlFunction): boolean => hasParam(fn, 'cap');

/** Whether any call of a function can need an extension. */
export function mayNeed(fn: GlFunction, name: string): boolean {
  if (isAmong(fn.extensions, name)) return true;
  if (fn.family === 'query') return isAmong(TIMERS, name);
  if (takesFormat(fn)) return FORMATS.test(name);
  if (takesValues(fn)) return isAmong(Object.keys(VALUES), name);
  if (switchesOn(fn)) return SETTINGS.some(({ setter, needs }) => setter === 'enable' && isAmong(needs, name));
  return fn.coreName === 'shaderSource' && macrosOf(name).length > 0;
}

/** A shader that requires it does not link, and the replay says so. One that only tests for it takes another branch. */
function testsFor(source: string, name: string, enabled: string[]): boolean {
  const macros = macrosOf(name).filter((macro) => source.includes(macro));
  const shader = macros.length > 0 && shaderOrFault(source, enabled);
  return !!shader && !(shader instanceof GlslError) && macros.some((macro) => shader.testedExtensions.has(macro));
}

/** For a function that `mayNeed` it. `enabled` are all the page's extensions. */
export function needs(record: TapeRecord, name: string, enabled: string[]): boolean {
  const { fn, args } = record;
  if (isAmong(fn.extensions, name)) return true;
  const { target, internalformat, type, cap } = argumentsOf(record);
  if (fn.family === 'query') return target === GL.TIME_ELAPSED_EXT;
  if (takesFormat(fn))
    return isAmong([(compressedFormatOf(internalformat) ?? textureFormatOf(internalformat, type))?.needs ?? ''], name);
  if (takesValues(fn))
    return Object.entries(VALUES).some(
      ([each, values]) => isAmong([each], name) && values.some((value) => args.slice(-4).includes(value)),
    );
  if (switchesOn(fn)) return SETTINGS.some(({ lead, needs }) => lead[0] === cap && isAmong(needs, name));
  return testsFor(argument<string>(record, 'source'), name, enabled);
}

/** Whether a call asks, or sets what holds without the extension too. */
export function changesNothing(record: TapeRecord): boolean {
  const { fn, args } = record;
  if (fn.category === 'getter') return true;
  if (argument(record, 'pname') === GL.TEXTURE_MAX_ANISOTROPY_EXT) return argument(record, 'param') === 1;
  return SETTINGS.some((group) => String(settingCall(group, initialValues(group))) === String([fn.name, ...args]));
}
