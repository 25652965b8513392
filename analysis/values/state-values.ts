import * as GL from '../../core/api/gl.ts';
import { availableSettings, SETTINGS, type SettingValue } from '../../core/api/settings.ts';
import { shaderTypeOf } from '../../core/api/shader-types.ts';
import { SNAPSHOT } from '../../core/format/capture.ts';
import { BUFFER_TARGETS, type ConstantAttribute, type ContextState } from '../../core/state/model/context-state.ts';
import type { LinkReport } from '../../core/state/model/link-report.ts';
import type { BufferObject, Link } from '../../core/state/model/objects.ts';
import { NEVER, type Slot, slot } from '../../core/state/model/slot.ts';
import type { StateCursor } from '../../core/state/state-cursor.ts';
import { asFloat, asList, asLiteral, asNumber, type Decoded } from './decoded.ts';
import { decodeParameter } from './parameter-values.ts';

/** Moves to just after a call, and gives a context's state there: by default, that of the call's own context. */
export function contextStateAt(cursor: StateCursor, call: number, context?: number): [id: number, state: ContextState] {
  const { capture } = cursor;
  const id = context ?? (call === SNAPSHOT ? 0 : capture.tape.contextAt(capture.positionOf(call)));
  const state = cursor.seek(call).contexts[id];
  if (state) return [id, state];
  throw new RangeError(
    id in capture.manifest.contexts
      ? `Context ${id} does not exist yet at ${call === SNAPSHOT ? 'the start of the capture' : `call ${call}`}.`
      : `The capture has no context ${id}.`,
  );
}

/** The context's buffer bindings and the vertex array's element buffer. */
export function bufferBindings(state: ContextState): [target: number, binding: Slot<BufferObject | null>][] {
  const [array, ...others] = state.buffers.map((binding, n): [number, typeof binding] => [BUFFER_TARGETS[n], binding]);
  return [array, [GL.ELEMENT_ARRAY_BUFFER, state.vertexArray.value.elementBuffer], ...others];
}

export function decodeSetting(pname: number, value: SettingValue): Decoded {
  if (typeof value === 'boolean') return asLiteral(value);
  if (typeof value === 'number') return decodeParameter(pname, value);
  return asList(value.map((item) => decodeSetting(pname, item)));
}

/** The plain settings that this context has, by `pname`. */
export function settingsOf(state: ContextState): [pname: number, setting: Slot<SettingValue>][] {
  const groups = availableSettings(SETTINGS, (feature) => state.has(feature));
  const pnames = new Set(groups.flatMap(({ values }) => values.map(([pname]) => pname)));
  return [...state.settings].filter(([pname]) => pnames.has(pname));
}

export const decodeConstant = ({ type, values }: ConstantAttribute): Decoded =>
  asList(values.map(type === 'float' ? asFloat : asNumber));

/** A uniform's components, for each of its array elements. Matrices go column by column. */
export function uniformElements(link: Link, { name, type, size }: LinkReport['uniforms'][number]): Slot<Decoded[]>[] {
  const { base, columns, rows } = shaderTypeOf(type);
  const decode = base === 'float' ? asFloat : base === 'bool' ? (value: number) => asLiteral(value !== 0) : asNumber;
  const zeros = new Array<number>(columns * rows).fill(0);
  const elements = link.uniforms.get(name);
  return Array.from({ length: size }, (_, n) =>
    slot((elements?.[n]?.value ?? zeros).map(decode), elements?.[n]?.setAt ?? NEVER),
  );
}
