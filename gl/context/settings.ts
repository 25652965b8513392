import * as GL from '../../core/api/gl.ts';
import {
  availableSettings,
  INDEXED_SETTERS,
  initialValues,
  SETTINGS,
  type SettingCall,
  type SettingGroup,
  type SettingValue,
  settingCall,
} from '../../core/api/settings.ts';
import type { LiveContext } from '../../injected/tracking/live-context.ts';

const plain = (value: SettingValue | ArrayLike<number>): SettingValue =>
  typeof value === 'object' ? Array.from(value as number[]) : value;

function valuesOf({ gl, state }: LiveContext, { values }: SettingGroup): SettingValue[] {
  // GL answers for the first draw buffer alone, which may have a switch of its own.
  return values.map(([pname]) => (pname === GL.BLEND ? !!state.setting(pname) : plain(gl.getParameter(pname))));
}

function drawBufferCalls({ gl, state }: LiveContext, group: SettingGroup, common: SettingValue[]): SettingCall[] {
  if (group.lead[0] === GL.BLEND) {
    return [...(state.drawBufferSettings.get(GL.BLEND) ?? [])].map(([buffer, { value }]) => [
      value ? 'enableiOES' : 'disableiOES',
      GL.BLEND,
      buffer,
    ]);
  }
  const setter = INDEXED_SETTERS[group.setter];
  if (!setter || !state.has('OES_draw_buffers_indexed')) return [];
  return Array.from({ length: state.limits.drawBuffers }, (_, buffer) => {
    const values = group.values.map(([pname]) => plain(gl.getIndexedParameter(pname, buffer)));
    return String(values) === String(common) ? [] : [settingCall({ ...group, setter, lead: [buffer] }, values)];
  }).flat();
}

export const settingsOf = ({ state }: LiveContext, groups = SETTINGS): SettingGroup[] =>
  availableSettings(groups, (feature) => state.has(feature));

/** Asks GL for some settings, and gives the calls that lead to them from their initial values. */
export function askSettings(context: LiveContext, group: SettingGroup): SettingCall[] {
  const values = valuesOf(context, group);
  const isBox = group.setter === 'viewport' || group.setter === 'scissor';
  const initial = !isBox && String(values) === String(initialValues(group));
  return [...(initial ? [] : [settingCall(group, values)]), ...drawBufferCalls(context, group, values)];
}
