import * as GL from '../../core/api/gl.ts';
import {
  availableSettings,
  INDEXED_SETTERS,
  SETTINGS,
  type SettingCall,
  type SettingGroup,
  type SettingValue,
  settingCall,
} from '../../core/api/settings.ts';
import type { ContextState } from '../../core/state/model/context-state.ts';
import type { GlContext } from './gl-context.ts';

export const plainValue = (value: SettingValue | ArrayLike<number>): SettingValue =>
  typeof value === 'object' ? Array.from(value as number[]) : value;

export const settingsOf = (context: GlContext, groups = SETTINGS): SettingGroup[] =>
  availableSettings(groups, (feature) => context.has(feature));

function drawBufferCall(group: SettingGroup, buffer: number, values: SettingValue[]): SettingCall {
  const setter = INDEXED_SETTERS[group.setter];
  return setter
    ? settingCall({ ...group, setter, lead: [buffer] }, values)
    : [values[0] ? 'enableiOES' : 'disableiOES', GL.BLEND, buffer];
}

/** The calls that give a group the values that it has now: one for all draw buffers, and then those that differ. */
export function askSettings(context: GlContext, group: SettingGroup): SettingCall[] {
  const { gl } = context;
  const known = context.knownSettings(group);
  if (known) return known;
  // A lost context answers null.
  const ask = (get: (pname: number) => SettingValue | null): SettingValue[] =>
    group.values.map(([pname, initial]) => plainValue(get(pname) ?? initial));
  // Chrome answers `isEnabled` itself, and waits for the GPU to answer `getParameter`.
  const common = ask((pname) => (group.setter === 'enable' ? gl.isEnabled(pname) : gl.getParameter(pname)));
  const isIndexed = INDEXED_SETTERS[group.setter] && context.has('OES_draw_buffers_indexed');
  const others = Array.from({ length: isIndexed ? gl.getParameter(GL.MAX_DRAW_BUFFERS) : 0 }, (_, buffer) => {
    const values = ask((pname) => gl.getIndexedParameter(pname, buffer));
    return String(values) === String(common) ? [] : [drawBufferCall(group, buffer, values)];
  });
  return [settingCall(group, common), ...others.flat()];
}

/** The same from the state model, which never waits for the GPU. */
export function modelledSettings(state: ContextState, group: SettingGroup): SettingCall[] {
  const pnames = group.values.map(([pname]) => pname);
  const others = [...(state.drawBufferSettings.get(pnames[0])?.keys() ?? [])].map((buffer) =>
    drawBufferCall(
      group,
      buffer,
      pnames.map((pname) => state.drawBufferSettings.get(pname)?.get(buffer)?.value as SettingValue),
    ),
  );
  return [
    settingCall(
      group,
      pnames.map((pname) => state.setting(pname) as SettingValue),
    ),
    ...others,
  ];
}
