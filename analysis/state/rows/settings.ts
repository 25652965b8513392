import { enumName } from '../../../core/api/enum-names.ts';
import type { GlFunction } from '../../../core/api/functions.ts';
import * as GL from '../../../core/api/gl.ts';
import { SETTINGS, type SettingValue } from '../../../core/api/settings.ts';
import type { ContextState } from '../../../core/state/model/context-state.ts';
import type { Slot } from '../../../core/state/model/slot.ts';
import { editableSetting } from '../../values/editable.ts';
import { decodeSetting, settingsOf } from '../../values/state-values.ts';
import type { Row } from '../../values/tree.ts';
import { heading, row } from './parts.ts';

/** In the order shown. A setting goes under the last heading whose pattern fits its name. */
const SECTIONS: [label: string, pname: RegExp, folded?: boolean][] = [
  ['Rasterizer', /./],
  ['Depth', /^DEPTH_/],
  ['Stencil', /^STENCIL_/, true],
  ['Blending', /^(BLEND|COLOR_WRITEMASK|DITHER)/],
  ['Multisampling', /^SAMPLE_/, true],
  ['Clear values', /_CLEAR_VALUE$/],
  ['Pixel storage', /^(UN)?PACK_/, true],
  ['Hints', /_HINT$/, true],
];

/** A setting's row, and one for each draw buffer that has a value of its own. */
function rowsOf(state: ContextState, pname: number, { value, setAt }: Slot<SettingValue>): Row[] {
  const name = enumName(pname);
  return [
    { ...row(name, decodeSetting(pname, value), setAt), editable: editableSetting(pname) },
    ...[...(state.drawBufferSettings.get(pname) ?? [])].map(([drawBuffer, own]) =>
      row(`${name}[${drawBuffer}]`, decodeSetting(pname, own.value), own.setAt),
    ),
  ];
}

export function settingSections(state: ContextState): Row[] {
  const sections = SECTIONS.map((): Row[] => []);
  for (const [pname, setting] of settingsOf(state)) {
    const name = enumName(pname);
    sections[SECTIONS.findLastIndex(([, pattern]) => pattern.test(name))].push(...rowsOf(state, pname, setting));
  }
  return SECTIONS.flatMap(([label, , folded], n) => heading(label, sections[n], folded));
}

const INITIAL = new Map(SETTINGS.flatMap(({ values }) => values));

/** Settings that do nothing to a draw unless one of some switches is on. */
const SWITCHED: [pname: RegExp, ...switches: number[]][] = [
  [/^BLEND_/, GL.BLEND],
  [/^CULL_FACE_MODE/, GL.CULL_FACE],
  [/^DEPTH_(FUNC|WRITEMASK)/, GL.DEPTH_TEST],
  [/^STENCIL_/, GL.STENCIL_TEST],
  [/^SCISSOR_BOX/, GL.SCISSOR_TEST],
  [/^SAMPLE_COVERAGE_/, GL.SAMPLE_COVERAGE],
  [/^POLYGON_OFFSET_(FACTOR|UNITS|CLAMP)/, GL.POLYGON_OFFSET_FILL, GL.POLYGON_OFFSET_LINE_WEBGL],
];

/** The functions that paint, and the settings that each heeds. */
const HEEDED: [fn: RegExp, pname: RegExp][] = [
  [/^clear$/, /^(SCISSOR_|RASTERIZER_DISCARD|DITHER)|^(COLOR|DEPTH|STENCIL)_(WRITEMASK|CLEAR_VALUE)$/],
  [/^clearBuffer/, /^(SCISSOR_|RASTERIZER_DISCARD|DITHER)|^(COLOR|DEPTH|STENCIL)_WRITEMASK$/],
  [/^blit/, /^SCISSOR_/],
];

function affects({ name: fn }: GlFunction, state: ContextState, pname: number): boolean {
  const name = enumName(pname);
  const [, heeded] = HEEDED.find(([pattern]) => pattern.test(fn)) ?? [];
  if (heeded) return heeded.test(name) && (pname !== GL.SCISSOR_BOX || !!state.setting(GL.SCISSOR_TEST));
  if (/^(UN)?PACK_|_HINT$|_CLEAR_VALUE$/.test(name)) return false;
  const isOn = (cap: number): boolean =>
    !!state.setting(cap) || [...(state.drawBufferSettings.get(cap)?.values() ?? [])].some(({ value }) => value);
  const [, ...switches] = SWITCHED.find(([pattern]) => pattern.test(name)) ?? [];
  return switches.length === 0 || switches.some(isOn);
}

/**
 * The settings that a draw, clear or blit heeds, and that are not as in a new context. For the viewport and the
 * scissor box, the whole target counts as the default.
 */
export function nonDefaultSettings(
  fn: GlFunction,
  state: ContextState,
  target?: { width: number; height: number },
): Row[] {
  return settingsOf(state).flatMap(([pname, setting]) => {
    const isBox = pname === GL.VIEWPORT || pname === GL.SCISSOR_BOX;
    const initial = isBox ? [0, 0, target?.width, target?.height] : INITIAL.get(pname);
    // A switch may be kept as a number.
    const numbers = (value: unknown): string => [value].flat().map(Number).join();
    const isDefault = numbers(setting.value) === numbers(initial) && !state.drawBufferSettings.get(pname)?.size;
    return isDefault || !affects(fn, state, pname) ? [] : rowsOf(state, pname, setting);
  });
}
