// Values that the user can change where they are shown, and the reading of what is typed.

import { enumName } from '../../core/api/enum-names.ts';
import * as GL from '../../core/api/gl.ts';
import { PIXEL_STORE, SETTINGS, type SettingValue, settingCall } from '../../core/api/settings.ts';
import { type ShaderType, shaderTypeOf } from '../../core/api/shader-types.ts';
import type { ContextState } from '../../core/state/model/context-state.ts';
import { refusesValues } from '../../core/state/rules/settings.ts';
import { plural } from '../../core/text/numbers.ts';
import { printable } from '../../core/text/printable.ts';
import type { Edit } from './edit.ts';
import { decodeSetting } from './state-values.ts';
import { textOf, toTokens } from './tokens.ts';

export type Editable =
  | { kind: 'uniform'; program: number; name: string; type: number }
  | { kind: 'member'; name: string; buffer: number; offsets: number[]; base: ShaderType['base'] }
  | { kind: 'setting'; pname: number };

type Base = ShaderType['base'];

const RANGES: Partial<Record<Base, [number, number]>> = {
  int: [-(2 ** 31), 2 ** 31 - 1],
  uint: [0, 2 ** 32 - 1],
  sampler: [0, 255],
};
const WORDS = new Map(
  Object.entries({ true: 1, on: 1, false: 0, off: 0, nan: Number.NaN, inf: Infinity, infinity: Infinity }),
);

function numberOf(word: string, base: Base): number {
  const digits = word.replace(/^[-+]/, '');
  const size = WORDS.get(digits) ?? Number(digits.replace(/^([\d.e+-]+)[fu]$/, '$1') || 'x');
  if (Number.isNaN(size) && digits !== 'nan') throw new RangeError(`"${printable(word)}" is no number.`);
  const value = word.startsWith('-') ? -size : size;
  const [least, most] = RANGES[base] ?? [];
  if (least !== undefined && most !== undefined && !(Number.isInteger(value) && value >= least && value <= most))
    throw new RangeError(`${word} is no whole number from ${least} to ${most}.`);
  return value;
}

/** Reads `1 0 0`, `[1, 0, 0]` or `vec3(1., 0., 0.)`. One number fills a vector. */
export function parseNumbers(text: string, count: number, base: Base): number[] {
  const clean = text
    .normalize('NFKC')
    .toLowerCase()
    .replaceAll('−', '-')
    .replace(/\p{Cf}/gu, '');
  const words = clean.replace(/\b[iub]?(vec|mat)[\dx]+\s*\(/g, ' ').match(/[^\s,;()[\]]+/g) ?? [];
  const values = words.map((word) => numberOf(word, base));
  if (values.length === 1 && count <= 4) return new Array(count).fill(values[0]);
  if (values.length !== count) throw new RangeError(`It takes ${plural(count, 'number')}, not ${values.length}.`);
  return values;
}

const { ZERO, ONE, SRC_COLOR, SRC_ALPHA_SATURATE, CONSTANT_COLOR, ONE_MINUS_CONSTANT_ALPHA } = GL;
const span = (first: number, last: number): number[] => Array.from({ length: last - first + 1 }, (_, n) => first + n);
const CHOICES: [pname: RegExp, values: number[]][] = [
  [/_FUNC$/, span(GL.NEVER, GL.ALWAYS)],
  [
    /^BLEND_(SRC|DST)/,
    [ZERO, ONE, ...span(SRC_COLOR, SRC_ALPHA_SATURATE), ...span(CONSTANT_COLOR, ONE_MINUS_CONSTANT_ALPHA)],
  ],
  [/^BLEND_EQUATION/, [GL.FUNC_ADD, GL.FUNC_SUBTRACT, GL.FUNC_REVERSE_SUBTRACT, GL.MIN, GL.MAX]],
  [/^STENCIL_.*(FAIL|PASS)$/, [GL.KEEP, ZERO, GL.REPLACE, GL.INCR, GL.INCR_WRAP, GL.DECR, GL.DECR_WRAP, GL.INVERT]],
  [/^CULL_FACE_MODE/, [GL.BACK, GL.FRONT, GL.FRONT_AND_BACK]],
  [/^FRONT_FACE/, [GL.CCW, GL.CW]],
  [/^CLIP_ORIGIN/, [GL.LOWER_LEFT_EXT, GL.UPPER_LEFT_EXT]],
  [/^CLIP_DEPTH_MODE/, [GL.NEGATIVE_ONE_TO_ONE_EXT, GL.ZERO_TO_ONE_EXT]],
  [/^POLYGON_MODE/, [GL.FILL_WEBGL, GL.LINE_WEBGL]],
  [/^PROVOKING_VERTEX/, [GL.LAST_VERTEX_CONVENTION_WEBGL, GL.FIRST_VERTEX_CONVENTION_WEBGL]],
];

/** Pixel storage and hints mean nothing to a draw. */
const groupOf = (pname: number): (typeof SETTINGS)[number] | undefined =>
  SETTINGS.find(
    (group) => group.setter !== 'hint' && !PIXEL_STORE.includes(group) && group.values.some(([own]) => own === pname),
  );

export const editableSetting = (pname: number): Editable | undefined => groupOf(pname) && { kind: 'setting', pname };

export const settingText = (pname: number, value: SettingValue): string =>
  textOf(toTokens(decodeSetting(pname, value)));

/** The values of a setting that is one of a few. */
export const choicesOf = (pname: number): number[] | undefined =>
  CHOICES.find(([pattern]) => pattern.test(enumName(pname)))?.[1];

export function parseSetting(text: string, like: SettingValue): SettingValue {
  const shape = [like].flat();
  const numbers = parseNumbers(text, shape.length, 'float');
  const values = typeof shape[0] === 'boolean' ? numbers.map(Boolean) : numbers;
  return Array.isArray(like) ? values : values[0];
}

/** A setting's value for a call, after the edits so far. */
export function editedSetting(state: ContextState, edits: Edit[], call: number, pname: number): SettingValue {
  let value = state.setting(pname) as SettingValue;
  const group = groupOf(pname);
  const settings = edits.flatMap((edit) => (edit.kind === 'state' && edit.call === call ? edit.settings : []));
  for (const [name, ...args] of settings) {
    if (name.replace('disable', 'enable') !== group?.setter || group.lead.some((lead, n) => lead !== args[n])) continue;
    const given = args.slice(group.lead.length);
    if (group.setter === 'enable') value = name === 'enable';
    else value = Array.isArray(value) ? (given as number[]) : given[group.values.findIndex(([own]) => own === pname)];
  }
  return value;
}

const REFUSED_BECAUSE: Record<string, string | undefined> = {
  viewport: 'its width and height must not be negative',
  scissor: 'its width and height must not be negative',
  depthRange: 'the first number must not be above the second',
  lineWidth: 'it must be above 0',
  blendEquationSeparate: 'in WebGL 1, MIN and MAX need EXT_blend_minmax',
  blendFuncSeparate:
    "a constant colour can't be paired with a constant alpha, and in WebGL 1 SRC_ALPHA_SATURATE can't be a destination",
};

/** Names every setting that differs after some edits, among those that one function sets with `pname`. */
export function changedSettingsText(state: ContextState, edits: Edit[], call: number, pname: number): string {
  const changes = (groupOf(pname)?.values ?? []).flatMap(([own]) => {
    const text = settingText(own, editedSetting(state, edits, call, own));
    return text === settingText(own, state.setting(own) as SettingValue) ? [] : `${enumName(own)} is ${text}`;
  });
  return changes.join(' and ');
}

/** Changes one setting, and keeps the others that the same function sets. Throws a sentence if GL would refuse it. */
export function settingEdit(
  state: ContextState,
  edits: Edit[],
  call: number,
  pname: number,
  value: SettingValue,
): Edit {
  const group = groupOf(pname) as (typeof SETTINGS)[number];
  const values = group.values.map(([own]) => (own === pname ? value : editedSetting(state, edits, call, own)));
  if (refusesValues(state, group.setter, values.flat().map(Number)))
    throw new RangeError(`WebGL refuses this: ${REFUSED_BECAUSE[group.setter] ?? 'it is no value of this setting'}.`);
  return { kind: 'state', call, settings: [settingCall(group, values)] };
}

export function shapeOf(target: Exclude<Editable, { kind: 'setting' }>): [count: number, base: Base] {
  if (target.kind === 'member') return [target.offsets.length, target.base];
  const { columns, rows, base } = shaderTypeOf(target.type);
  return [columns * rows, base];
}
