import * as GL from '../../api/gl.ts';
import { SETTINGS, type SettingGroup, type SettingValue } from '../../api/settings.ts';
import type { ContextState } from '../model/context-state.ts';
import { put, slot } from '../model/slot.ts';

/** Gives the values that GL keeps for a setter's arguments, or null when it refuses them. */
type Check = (args: number[], s: ContextState) => SettingValue[] | null;

const FACTORS = [
  GL.ZERO,
  GL.ONE,
  GL.SRC_COLOR,
  GL.ONE_MINUS_SRC_COLOR,
  GL.DST_COLOR,
  GL.ONE_MINUS_DST_COLOR,
  GL.SRC_ALPHA,
  GL.ONE_MINUS_SRC_ALPHA,
  GL.DST_ALPHA,
  GL.ONE_MINUS_DST_ALPHA,
  GL.CONSTANT_COLOR,
  GL.ONE_MINUS_CONSTANT_COLOR,
  GL.CONSTANT_ALPHA,
  GL.ONE_MINUS_CONSTANT_ALPHA,
];
const SECOND_SOURCE_FACTORS = [
  GL.SRC1_COLOR_WEBGL,
  GL.SRC1_ALPHA_WEBGL,
  GL.ONE_MINUS_SRC1_COLOR_WEBGL,
  GL.ONE_MINUS_SRC1_ALPHA_WEBGL,
];
const STENCIL_ACTIONS = [GL.KEEP, GL.ZERO, GL.REPLACE, GL.INCR, GL.INCR_WRAP, GL.DECR, GL.DECR_WRAP, GL.INVERT];

const unit = (value: number): number => Math.min(Math.max(value, 0), 1);
const isComparison = (func: number): boolean => func >= GL.NEVER && func <= GL.ALWAYS;
const among =
  (...allowed: number[]): Check =>
  (args) =>
    args.every((arg) => allowed.includes(arg)) ? args : null;

function isFactor(s: ContextState, factor: number, destination: boolean): boolean {
  const dualSource = s.has('WEBGL_blend_func_extended');
  if (factor === GL.SRC_ALPHA_SATURATE) return !destination || s.webgl2 || dualSource;
  return FACTORS.includes(factor) || (dualSource && SECOND_SOURCE_FACTORS.includes(factor));
}

const CHECKS: Record<string, Check | undefined> = {
  viewport: ([x, y, width, height], { limits }) =>
    width < 0 || height < 0
      ? null
      : [[x, y, Math.min(width, limits.viewportWidth), Math.min(height, limits.viewportHeight)]],
  scissor: (box) => (box[2] < 0 || box[3] < 0 ? null : [box]),
  blendColor: (color, s) => [
    s.webgl2 || s.has('OES_texture_float') || s.has('OES_texture_half_float') ? color : color.map(unit),
  ],
  blendEquationSeparate: (modes, s) =>
    among(
      GL.FUNC_ADD,
      GL.FUNC_SUBTRACT,
      GL.FUNC_REVERSE_SUBTRACT,
      ...(s.webgl2 || s.has('EXT_blend_minmax') ? [GL.MIN, GL.MAX] : []),
    )(modes, s),
  blendFuncSeparate: (factors, s) => {
    const uses = (...constants: number[]): boolean => constants.includes(factors[0]) || constants.includes(factors[1]);
    const mixed =
      uses(GL.CONSTANT_COLOR, GL.ONE_MINUS_CONSTANT_COLOR) && uses(GL.CONSTANT_ALPHA, GL.ONE_MINUS_CONSTANT_ALPHA);
    return !mixed && factors.every((factor, n) => isFactor(s, factor, n % 2 === 1)) ? factors : null;
  },
  clearColor: (color) => [color],
  clearDepth: ([depth]) => [unit(depth)],
  colorMask: (mask) => [mask],
  cullFace: among(GL.FRONT, GL.BACK, GL.FRONT_AND_BACK),
  frontFace: among(GL.CW, GL.CCW),
  depthFunc: (args) => (isComparison(args[0]) ? args : null),
  depthRange: ([near, far]) => (near > far ? null : [[unit(near), unit(far)]]),
  lineWidth: (args) => (args[0] > 0 ? args : null),
  sampleCoverage: ([value, invert]) => [unit(value), invert],
  stencilFuncSeparate: (args) => (isComparison(args[0]) ? args : null),
  stencilOpSeparate: among(...STENCIL_ACTIONS),
  hint: among(GL.FASTEST, GL.NICEST, GL.DONT_CARE),
  clipControlEXT: ([origin, depth], s) =>
    among(GL.LOWER_LEFT_EXT, GL.UPPER_LEFT_EXT)([origin], s) &&
    among(GL.NEGATIVE_ONE_TO_ONE_EXT, GL.ZERO_TO_ONE_EXT)([depth], s) && [origin, depth],
  polygonModeWEBGL: among(GL.LINE_WEBGL, GL.FILL_WEBGL),
  provokingVertexWEBGL: among(GL.FIRST_VERTEX_CONVENTION_WEBGL, GL.LAST_VERTEX_CONVENTION_WEBGL),
};

const GROUPS = new Map<string, SettingGroup[]>();
for (const group of SETTINGS) GROUPS.set(group.setter, [...(GROUPS.get(group.setter) ?? []), group]);

export const SETTERS: string[] = [...GROUPS.keys()];

/** Whether GL refuses a setter's values, given without the arguments that lead them. */
export const refusesValues = (s: ContextState, setter: string, values: number[]): boolean =>
  CHECKS[setter]?.(values, s) === null;

/** Applies one of the setters of `SETTINGS`, for one draw buffer or for all. */
export function applySetter(s: ContextState, setter: string, args: number[], drawBuffer?: number): void {
  const group = GROUPS.get(setter)?.find(({ lead }) => lead.length === 0 || lead[0] === args[0]);
  if (!group || group.needs?.some((need) => s.has(need)) === false || (drawBuffer ?? -1) >= s.limits.drawBuffers)
    return;
  const given = args.slice(group.lead.length);
  const values = CHECKS[setter] ? CHECKS[setter](given, s) : given;
  values?.forEach((value, n) => {
    const [pname] = group.values[n];
    if (drawBuffer === undefined) {
      s.settings.set(pname, slot(value, s.now));
      s.drawBufferSettings.delete(pname);
    } else setForDrawBuffer(s, pname, drawBuffer, value);
  });
}

export function setForDrawBuffer(s: ContextState, pname: number, drawBuffer: number, value: SettingValue): void {
  if (drawBuffer >= s.limits.drawBuffers) return;
  s.drawBufferSettings.set(pname, (s.drawBufferSettings.get(pname) ?? new Map()).set(drawBuffer, slot(value, s.now)));
}

export function pixelStorei(s: ContextState, pname: number, value: number): void {
  const setting = s.settings.get(pname);
  if (!setting || (s.webgl2 && value < 0)) return;
  switch (pname) {
    case GL.UNPACK_FLIP_Y_WEBGL:
    case GL.UNPACK_PREMULTIPLY_ALPHA_WEBGL:
      put(s, setting, value !== 0);
      return;
    case GL.UNPACK_COLORSPACE_CONVERSION_WEBGL:
      if (value === GL.NONE || value === GL.BROWSER_DEFAULT_WEBGL) put(s, setting, value);
      return;
    case GL.PACK_ALIGNMENT:
    case GL.UNPACK_ALIGNMENT:
      if (value === 1 || value === 2 || value === 4 || value === 8) put(s, setting, value);
      return;
    default:
      if (s.webgl2 && GROUPS.get('pixelStorei')?.some(({ lead }) => lead[0] === pname)) put(s, setting, value);
  }
}
