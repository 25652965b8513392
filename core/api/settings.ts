import { cached } from '../collections/cached.ts';
import * as GL from './gl.ts';

export type SettingValue = number | boolean | number[] | boolean[];

/** Plain settings that one call sets together. */
export interface SettingGroup {
  /** The setter. `enable` stands for `disable` too. */
  setter: string;
  /** Arguments that come before the values. */
  lead: number[];
  /** Each value's `pname` for `getParameter`, and its value in a new context. */
  values: [pname: number, initial: SettingValue][];
  /** `webgl2`, or the extensions of which one must be enabled. */
  needs?: string[];
}

const group = (setter: string, lead: number[], ...values: SettingGroup['values']): SettingGroup => ({
  setter,
  lead,
  values,
});
const named = (setter: string, pname: number, initial: SettingValue, ...needs: string[]): SettingGroup => ({
  ...group(setter, [pname], [pname, initial]),
  needs: needs.length > 0 ? needs : undefined,
});
const only = (need: string, settings: SettingGroup): SettingGroup => ({ ...settings, needs: [need] });
const ALL_BITS = 0xffffffff;

const stencil = (face: number, [func, ref, mask, writeMask, ...actions]: number[]): SettingGroup[] => [
  group('stencilFuncSeparate', [face], [func, GL.ALWAYS], [ref, 0], [mask, ALL_BITS]),
  group('stencilMaskSeparate', [face], [writeMask, ALL_BITS]),
  group('stencilOpSeparate', [face], ...actions.map((pname): [number, number] => [pname, GL.KEEP])),
];

export const PIXEL_STORE: SettingGroup[] = [
  named('pixelStorei', GL.PACK_ALIGNMENT, 4),
  named('pixelStorei', GL.UNPACK_ALIGNMENT, 4),
  named('pixelStorei', GL.UNPACK_FLIP_Y_WEBGL, false),
  named('pixelStorei', GL.UNPACK_PREMULTIPLY_ALPHA_WEBGL, false),
  named('pixelStorei', GL.UNPACK_COLORSPACE_CONVERSION_WEBGL, GL.BROWSER_DEFAULT_WEBGL),
  ...[
    GL.PACK_ROW_LENGTH,
    GL.PACK_SKIP_PIXELS,
    GL.PACK_SKIP_ROWS,
    GL.UNPACK_ROW_LENGTH,
    GL.UNPACK_IMAGE_HEIGHT,
    GL.UNPACK_SKIP_PIXELS,
    GL.UNPACK_SKIP_ROWS,
    GL.UNPACK_SKIP_IMAGES,
  ].map((pname) => named('pixelStorei', pname, 0, 'webgl2')),
];

/** Every plain setting. The first viewport and scissor box come from the canvas, and are empty here. */
export const SETTINGS: SettingGroup[] = [
  ...[
    GL.BLEND,
    GL.CULL_FACE,
    GL.DEPTH_TEST,
    GL.POLYGON_OFFSET_FILL,
    GL.SAMPLE_ALPHA_TO_COVERAGE,
    GL.SAMPLE_COVERAGE,
    GL.SCISSOR_TEST,
    GL.STENCIL_TEST,
  ].map((cap) => named('enable', cap, false)),
  named('enable', GL.DITHER, true),
  named('enable', GL.RASTERIZER_DISCARD, false, 'webgl2'),
  named('enable', GL.DEPTH_CLAMP_EXT, false, 'EXT_depth_clamp'),
  named('enable', GL.POLYGON_OFFSET_LINE_WEBGL, false, 'WEBGL_polygon_mode'),
  ...Array.from({ length: 8 }, (_, n) =>
    named('enable', GL.CLIP_DISTANCE0_WEBGL + n, false, 'WEBGL_clip_cull_distance'),
  ),
  group('viewport', [], [GL.VIEWPORT, [0, 0, 0, 0]]),
  group('scissor', [], [GL.SCISSOR_BOX, [0, 0, 0, 0]]),
  group('blendColor', [], [GL.BLEND_COLOR, [0, 0, 0, 0]]),
  group('blendEquationSeparate', [], [GL.BLEND_EQUATION_RGB, GL.FUNC_ADD], [GL.BLEND_EQUATION_ALPHA, GL.FUNC_ADD]),
  group(
    'blendFuncSeparate',
    [],
    [GL.BLEND_SRC_RGB, GL.ONE],
    [GL.BLEND_DST_RGB, GL.ZERO],
    [GL.BLEND_SRC_ALPHA, GL.ONE],
    [GL.BLEND_DST_ALPHA, GL.ZERO],
  ),
  group('clearColor', [], [GL.COLOR_CLEAR_VALUE, [0, 0, 0, 0]]),
  group('clearDepth', [], [GL.DEPTH_CLEAR_VALUE, 1]),
  group('clearStencil', [], [GL.STENCIL_CLEAR_VALUE, 0]),
  group('colorMask', [], [GL.COLOR_WRITEMASK, [true, true, true, true]]),
  group('cullFace', [], [GL.CULL_FACE_MODE, GL.BACK]),
  group('frontFace', [], [GL.FRONT_FACE, GL.CCW]),
  group('depthFunc', [], [GL.DEPTH_FUNC, GL.LESS]),
  group('depthMask', [], [GL.DEPTH_WRITEMASK, true]),
  group('depthRange', [], [GL.DEPTH_RANGE, [0, 1]]),
  group('lineWidth', [], [GL.LINE_WIDTH, 1]),
  group('polygonOffset', [], [GL.POLYGON_OFFSET_FACTOR, 0], [GL.POLYGON_OFFSET_UNITS, 0]),
  group('sampleCoverage', [], [GL.SAMPLE_COVERAGE_VALUE, 1], [GL.SAMPLE_COVERAGE_INVERT, false]),
  ...stencil(GL.FRONT, [
    GL.STENCIL_FUNC,
    GL.STENCIL_REF,
    GL.STENCIL_VALUE_MASK,
    GL.STENCIL_WRITEMASK,
    GL.STENCIL_FAIL,
    GL.STENCIL_PASS_DEPTH_FAIL,
    GL.STENCIL_PASS_DEPTH_PASS,
  ]),
  ...stencil(GL.BACK, [
    GL.STENCIL_BACK_FUNC,
    GL.STENCIL_BACK_REF,
    GL.STENCIL_BACK_VALUE_MASK,
    GL.STENCIL_BACK_WRITEMASK,
    GL.STENCIL_BACK_FAIL,
    GL.STENCIL_BACK_PASS_DEPTH_FAIL,
    GL.STENCIL_BACK_PASS_DEPTH_PASS,
  ]),
  named('hint', GL.GENERATE_MIPMAP_HINT, GL.DONT_CARE),
  named('hint', GL.FRAGMENT_SHADER_DERIVATIVE_HINT, GL.DONT_CARE, 'webgl2', 'OES_standard_derivatives'),
  ...PIXEL_STORE,
  only(
    'EXT_clip_control',
    group(
      'clipControlEXT',
      [],
      [GL.CLIP_ORIGIN_EXT, GL.LOWER_LEFT_EXT],
      [GL.CLIP_DEPTH_MODE_EXT, GL.NEGATIVE_ONE_TO_ONE_EXT],
    ),
  ),
  only(
    'EXT_polygon_offset_clamp',
    group(
      'polygonOffsetClampEXT',
      [],
      [GL.POLYGON_OFFSET_FACTOR, 0],
      [GL.POLYGON_OFFSET_UNITS, 0],
      [GL.POLYGON_OFFSET_CLAMP_EXT, 0],
    ),
  ),
  only('WEBGL_polygon_mode', group('polygonModeWEBGL', [GL.FRONT_AND_BACK], [GL.POLYGON_MODE_WEBGL, GL.FILL_WEBGL])),
  only(
    'WEBGL_provoking_vertex',
    group('provokingVertexWEBGL', [], [GL.PROVOKING_VERTEX_WEBGL, GL.LAST_VERTEX_CONVENTION_WEBGL]),
  ),
];

/** The setters of OES_draw_buffers_indexed, by the setter for all draw buffers. */
export const INDEXED_SETTERS: Record<string, string | undefined> = {
  blendEquationSeparate: 'blendEquationSeparateiOES',
  blendFuncSeparate: 'blendFuncSeparateiOES',
  colorMask: 'colorMaskiOES',
};

export type SettingCall = [name: string, ...args: (number | boolean)[]];

/** The groups that exist, given a context's API name and its enabled extensions. */
export const availableSettings = (groups: SettingGroup[], has: (feature: string) => boolean): SettingGroup[] =>
  groups.filter(({ needs }) => needs?.some(has) ?? true);

export const initialValues = ({ values }: SettingGroup): SettingValue[] => values.map(([, initial]) => initial);

/** The call that gives a group these values. */
export function settingCall({ setter, lead }: SettingGroup, values: SettingValue[]): SettingCall {
  if (setter === 'enable') return [values[0] ? 'enable' : 'disable', ...lead];
  return [
    setter,
    ...lead,
    ...values.flatMap((value): (number | boolean)[] => (typeof value === 'object' ? [...value] : [value])),
  ];
}

/** The group that a setter's call changes. */
export function groupOfCall([name, first]: SettingCall): SettingGroup {
  const setter = name === 'disable' ? 'enable' : name;
  const found = SETTINGS.find((each) => each.setter === setter && (each.lead.length === 0 || each.lead[0] === first));
  if (!found) throw new RangeError(`${name} is no setting that an edit can change.`);
  return found;
}

/** The setters that stand for another one. */
const SHORTHANDS: Record<string, string | undefined> = {
  disable: 'enable',
  polygonOffset: 'polygonOffsetClampEXT',
  blendEquation: 'blendEquationSeparate',
  blendFunc: 'blendFuncSeparate',
  stencilFunc: 'stencilFuncSeparate',
  stencilMask: 'stencilMaskSeparate',
  stencilOp: 'stencilOpSeparate',
};
const groupsBySetter = new Map<string, SettingGroup[]>();

/** The `pname` of each value that a call of a setter sets, given its first argument. */
export function settingsSetBy(name: string, first: unknown): number[] {
  const setter = SHORTHANDS[name] ?? name;
  const groups = cached(groupsBySetter, setter, () => SETTINGS.filter((group) => group.setter === setter));
  const setsBothFaces = setter.startsWith('stencil') && (setter !== name || first === GL.FRONT_AND_BACK);
  return groups.flatMap(({ lead, values }) =>
    setsBothFaces || lead.length === 0 || lead[0] === first ? values.map(([pname]) => pname) : [],
  );
}
