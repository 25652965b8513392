import { shaderTypeOf } from '../../../core/api/shader-types.ts';
import type { Capture } from '../../../core/format/capture.ts';
import type { ContextState } from '../../../core/state/model/context-state.ts';
import type { ProgramObject, VertexArrayObject, VertexAttribute } from '../../../core/state/model/objects.ts';
import { NEVER } from '../../../core/state/model/slot.ts';
import { printable } from '../../../core/text/printable.ts';
import { asEnum, asLiteral, asNumber, asObject } from '../../values/decoded.ts';
import { decodeConstant } from '../../values/state-values.ts';
import { joined, note, plain, type Token, toTokens } from '../../values/tokens.ts';
import type { Row } from '../../values/tree.ts';
import { bindingRow, named, row } from './parts.ts';

/** The name of the input that reads each location. A matrix takes a location for each column. */
function inputNames(program: ProgramObject | null | undefined): Map<number, string> {
  const names = new Map<number, string>();
  for (const { name, type, location } of program?.link?.report?.attributes ?? []) {
    const { columns } = shaderTypeOf(type);
    for (let column = 0; location >= 0 && column < columns; column++) {
      names.set(location + column, printable(columns > 1 ? `${name}[${column}]` : name));
    }
  }
  return names;
}

function pointerTokens(capture: Capture, { pointer, divisor }: VertexAttribute): Token[] {
  const reading = pointer.integer ? ' integer' : pointer.normalized ? ' normalized' : '';
  return joined([
    toTokens(asObject(capture, pointer.buffer?.id ?? 0)),
    [...toTokens(asNumber(pointer.size)), plain(' × '), ...toTokens(asEnum(pointer.type)), plain(reading)],
    named('stride', pointer.stride),
    named('offset', pointer.offset),
    ...(divisor.value > 0 ? [named('divisor', divisor.value)] : []),
  ]);
}

function attributeDetails(capture: Capture, { enabled, pointer, divisor }: VertexAttribute): Row[] {
  const { buffer, setAt } = pointer;
  return [
    row('enabled', asLiteral(enabled.value), enabled.setAt),
    bindingRow(capture, 'buffer', { value: buffer, setAt }),
    row('size', asNumber(pointer.size), setAt),
    row('type', asEnum(pointer.type), setAt),
    row('normalized', asLiteral(pointer.normalized), setAt),
    row('integer', asLiteral(pointer.integer), setAt),
    row('stride', asNumber(pointer.stride), setAt),
    row('offset', asNumber(pointer.offset), setAt),
    row('divisor', asNumber(divisor.value), divisor.setAt),
  ];
}

/** With the context that has it bound, the rows also hold the program's input names and the constant values. */
export function vertexArrayRows(capture: Capture, vertexArray: VertexArrayObject, state?: ContextState): Row[] {
  const names = inputNames(state?.program.value);
  const attributes = vertexArray.attributes.flatMap((attribute, location): Row[] => {
    const { enabled, pointer } = attribute;
    const constant = state?.constants[location];
    const children = attributeDetails(capture, attribute);
    if (constant) children.push(row('constant', decodeConstant(constant.value), constant.setAt));
    const touched = children.some(({ setAt = -1 }) => setAt >= 0);
    if (!enabled.value && !pointer.buffer && !names.has(location) && !touched) return [];

    const label = `${location} ${names.get(location) ?? ''}`.trim();
    const disabled = constant
      ? [note('disabled, reads '), ...toTokens(decodeConstant(constant.value))]
      : [note('disabled')];
    const value = enabled.value ? pointerTokens(capture, attribute) : disabled;
    // The row shows the pointer, whichever call came last. With none set, the mistake is to have enabled the array.
    const source = pointer.setAt === NEVER ? enabled : pointer;
    const setAt = enabled.value ? source.setAt : Math.max(enabled.setAt, constant?.setAt ?? NEVER);
    return [{ label, key: String(location), value, setAt, children, folded: true, summarized: true }];
  });
  return [bindingRow(capture, 'Element buffer', vertexArray.elementBuffer), ...attributes];
}
