import { enumName } from '../../../core/api/enum-names.ts';
import type { ContextState } from '../../../core/state/model/context-state.ts';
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

export function settingSections(state: ContextState): Row[] {
  const sections = SECTIONS.map((): Row[] => []);
  for (const [pname, setting] of settingsOf(state)) {
    const name = enumName(pname);
    const rows = sections[SECTIONS.findLastIndex(([, pattern]) => pattern.test(name))];
    rows.push({ ...row(name, decodeSetting(pname, setting.value), setting.setAt), editable: editableSetting(pname) });
    for (const [drawBuffer, { value, setAt }] of state.drawBufferSettings.get(pname) ?? []) {
      rows.push(row(`${name}[${drawBuffer}]`, decodeSetting(pname, value), setAt));
    }
  }
  return SECTIONS.flatMap(([label, , folded], n) => heading(label, sections[n], folded));
}
