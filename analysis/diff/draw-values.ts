import { drawInputs } from '../../core/effects/draw-inputs.ts';
import { elementName } from '../../core/state/model/link-report.ts';
import { printable } from '../../core/text/printable.ts';

// All that decides what a draw does, as named values with no object's id in them.

import { enumName } from '../../core/api/enum-names.ts';
import { drawsIndices } from '../../core/api/functions.ts';
import * as GL from '../../core/api/gl.ts';
import type { TapeRecord } from '../../core/format/records.ts';
import { factsAt } from '../../core/state/image-ref.ts';
import type { ContextState } from '../../core/state/model/context-state.ts';
import { isRecordingFeedback } from '../../core/state/rules/feedback.ts';
import type { StateCursor } from '../../core/state/state-cursor.ts';
import { programInputs } from '../draws/draw-setup.ts';
import { factsText, outputsOf } from '../images/draw-images.ts';
import { blockValueRows } from '../state/rows/block-values.ts';
import { summaryOf } from '../state/rows/parts.ts';
import { samplingRows } from '../state/rows/textures.ts';
import { asList, type Decoded } from '../values/decoded.ts';
import { decodeConstant, decodeSetting, settingsOf, uniformElements } from '../values/state-values.ts';
import { textOf, toTokens } from '../values/tokens.ts';

export type Values = Map<string, string>;

const text = (value: Decoded): string => textOf(toTokens(value));

export function stateValues(cursor: StateCursor, record: TapeRecord): Values {
  const { context, fn } = record;
  const state = cursor.contexts[context] as ContextState;
  const program = state.program.value;
  const values: Values = new Map();
  for (const [pname, { value }] of settingsOf(state)) values.set(enumName(pname), text(decodeSetting(pname, value)));
  for (const [pname, buffers] of state.drawBufferSettings) {
    for (const [buffer, { value }] of buffers)
      values.set(`${enumName(pname)} of draw buffer ${buffer}`, text(decodeSetting(pname, value)));
  }
  // They bear on uploads and readbacks alone.
  for (const name of values.keys()) if (name.includes('PACK_')) values.delete(name);

  for (const { shader, source } of program?.link?.shaders ?? [])
    values.set(shader.type === GL.VERTEX_SHADER ? 'vertex shader' : 'fragment shader', source ?? '');
  values.set('program', program?.link?.report?.linked ? 'linked' : program ? 'not linked' : 'none');
  if (drawsIndices(fn)) values.set('element buffer', state.vertexArray.value.elementBuffer.value ? 'bound' : 'none');
  // One with no buffer stops the draw, though the program does not read it.
  const inputs = programInputs(program);
  for (const [location, { enabled, pointer }] of state.vertexArray.value.attributes.entries())
    if (enabled.value && !pointer.buffer && !inputs.has(location))
      values.set(`array ${location}`, 'enabled, with no buffer');
  for (const { block, range, room } of drawInputs(state).blocks) {
    const fault = !range.buffer
      ? 'none'
      : room < block.byteLength
        ? `too short: ${room} of ${block.byteLength} bytes`
        : '';
    values.set(`buffer of block ${printable(block.name)}`, fault || 'bound');
  }
  for (const [location, { name }] of inputs) {
    const attribute = state.vertexArray.value.attributes[location];
    if (!attribute) continue;
    const { size, type, normalized, integer, stride, offset } = attribute.pointer;
    const format = `${size} × ${enumName(type)}${normalized ? ' normalized' : integer ? ' integer' : ''}`;
    const pointer = `${attribute.pointer.buffer ? '' : 'no buffer, '}${format}, stride ${stride}, offset ${offset}, divisor ${attribute.divisor.value}`;
    const constant = `constant ${text(decodeConstant(state.constants[location].value))}`;
    values.set(`attribute ${name}`, attribute.enabled.value ? pointer : constant);
  }
  for (const { name: uniform, texture, sampler } of drawInputs(state).samplers) {
    const name = printable(uniform);
    values.set(`texture ${name}`, texture ? summaryOf(texture) : 'none');
    for (const object of [texture, sampler]) {
      for (const { label, value } of object ? samplingRows(object) : [])
        values.set(`${label} of ${name}`, textOf(value));
    }
  }
  for (const { role, image } of outputsOf(cursor, context)) {
    const facts = factsAt(cursor, image);
    values.set(`target ${role}`, `${image.object ? '' : 'canvas, '}${facts && factsText(facts)}`);
  }
  values.set(
    'draw buffers',
    state.drawFramebuffer.value.drawBuffers.value
      .map((buffer) => enumName(buffer))
      .join(', ')
      .replace(/(, NONE)+$/, ''),
  );
  if (state.webgl2) values.set('transform feedback', isRecordingFeedback(state) ? 'running' : 'off');
  return values;
}

/** Those in blocks too. `bytesOf` gives a buffer's contents at the draw. */
export function uniformValues(state: ContextState, bytesOf: (buffer: number) => Uint8Array): Values {
  const values: Values = new Map();
  const link = state.program.value?.link;
  if (!link?.report) return values;
  for (const uniform of link.report.uniforms) {
    for (const [n, { value }] of uniformElements(link, uniform).entries())
      values.set(elementName(uniform.name, n), text(value.length === 1 ? value[0] : asList(value)));
  }
  for (const { block, range } of drawInputs(state).blocks) {
    const { buffer, offset, size } = range;
    if (!buffer) continue;
    const bytes = bytesOf(buffer.id).subarray(offset, size ? offset + size : undefined);
    for (const { label, value } of blockValueRows(block, { buffer: buffer.id, offset, bytes, writes: [] }))
      if (label) values.set(label.startsWith(`${block.name}.`) ? label : `${block.name}.${label}`, textOf(value));
  }
  return values;
}

/** Two values for the reader. Of two shaders, that is their first line that differs. */
export function shown(a = 'absent', b = 'absent'): [string, string] {
  if (!a.includes('\n') && !b.includes('\n')) return [a, b];
  const lines = [a.split('\n'), b.split('\n')];
  const first = lines[0].findIndex((line, n) => line !== lines[1][n]);
  const at = first < 0 ? lines[0].length : first;
  return lines.map((side) => `line ${at + 1}: ${side[at]?.trim() ?? '(the end)'}`) as [string, string];
}
