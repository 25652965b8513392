import { enumName } from '../../../core/api/enum-names.ts';
import * as GL from '../../../core/api/gl.ts';
import { shaderTypeOf } from '../../../core/api/shader-types.ts';
import type { BlockInput, SamplerInput } from '../../../core/effects/draw-inputs.ts';
import { drawInputs } from '../../../core/effects/draw-inputs.ts';
import type { Capture } from '../../../core/format/capture.ts';
import { elementName, type LinkReport } from '../../../core/state/model/link-report.ts';
import type { Link, ProgramObject, ShaderObject } from '../../../core/state/model/objects.ts';
import type { Slot } from '../../../core/state/model/slot.ts';
import { printable } from '../../../core/text/printable.ts';
import { asEnum, asList, asLiteral, asNumber, asObject, type Decoded } from '../../values/decoded.ts';
import { decodeConstant, uniformElements } from '../../values/state-values.ts';
import { joined, note, plain, type Token, toTokens } from '../../values/tokens.ts';
import type { Row } from '../../values/tree.ts';
import { rangeTokens } from './buffers.ts';
import { heading, named, objectTokens, row } from './parts.ts';

/** A sampler uniform's unit, and what it reads there. */
function samplerTokens(capture: Capture, { unit, texture, sampler }: SamplerInput): Token[] {
  const override = sampler ? [plain(' with '), ...objectTokens(capture, sampler)] : [];
  return [...named('unit', unit), plain(' → '), ...objectTokens(capture, texture), ...override];
}

function elementRow(
  capture: Capture,
  label: string,
  type: number,
  element: Slot<Decoded[]>,
  input?: SamplerInput,
): Row {
  const { columns, rows } = shaderTypeOf(type);
  const { value, setAt } = element;
  if (input) return { label, value: samplerTokens(capture, input), setAt };
  const whole = row(label, value.length === 1 ? value[0] : asList(value), setAt);
  if (columns === 1) return whole;
  const children = Array.from({ length: columns }, (_, column) =>
    row(`column ${column}`, asList(value.slice(column * rows, (column + 1) * rows))),
  );
  return { ...whole, children, folded: true, summarized: true };
}

function uniformRow(
  capture: Capture,
  samplers: SamplerInput[],
  program: number,
  link: Link,
  uniform: LinkReport['uniforms'][number],
): Row {
  const { name, type, size } = uniform;
  const elements = uniformElements(link, uniform);
  const editableRow = (label: string, n: number): Row => {
    const element = elementName(name, n);
    const input = samplers.find((each) => each.name === element);
    return {
      ...elementRow(capture, label, type, elements[n], input),
      editable: { kind: 'uniform', program, name: element, type },
    };
  };
  if (size === 1) return editableRow(printable(name), 0);
  return {
    label: printable(name.replace(/\[0\]$/, '')),
    value: [note(`${enumName(type)}[${size}]`)],
    setAt: elements.reduce((latest, { setAt }) => Math.max(latest, setAt), elements[0]?.setAt),
    children: elements.map((_, n) => editableRow(`[${n}]`, n)),
    folded: true,
  };
}

function blockRow(capture: Capture, { block, binding: at, range }: BlockInput): Row {
  return {
    label: printable(block.name),
    value: [...named('binding', at.value), plain(' → '), ...rangeTokens(capture, range)],
    setAt: at.setAt,
    children: [
      row('Bytes needed', asNumber(block.byteLength)),
      ...block.members.map((member) => variableRow(member, named('offset', member.offset))),
    ],
    folded: true,
  };
}

function variableRow({ name, type, size }: LinkReport['varyings'][number], ...facts: Token[][]): Row {
  const shape = [...toTokens(asEnum(type)), ...(size > 1 ? [plain(`[${size}]`)] : [])];
  return { label: printable(name), value: joined([shape, ...facts]) };
}

/** The values that a program holds. `membersOf` gives a block's members with their values, by its index. */
export function uniformRows(
  capture: Capture,
  { id, link, owner }: ProgramObject,
  membersOf?: (block: number, input: BlockInput) => Row[] | undefined,
): Row[] {
  if (!link?.report || !owner) return [];
  const inputs = drawInputs(owner, link);
  const uniforms = link.report.uniforms.map((uniform) => uniformRow(capture, inputs.samplers, id, link, uniform));
  const blocks = inputs.blocks.map((input, n) => {
    const whole = blockRow(capture, input);
    return membersOf ? { ...whole, children: membersOf(n, input) ?? whole.children, folded: false } : whole;
  });
  return [...heading('Uniforms', uniforms), ...heading('Uniform blocks', blocks)];
}

/** Each attribute, and what the bound vertex array feeds it with. */
export function inputRows(capture: Capture, { link, owner }: ProgramObject): Row[] {
  return (link?.report?.attributes ?? []).map((input) => {
    const { enabled, pointer } = owner?.vertexArray.value.attributes[input.location] ?? {};
    const constant = owner?.constants[input.location];
    const shape = variableRow(input, named('location', input.location));
    if (!pointer || !constant) return shape;
    const source = enabled?.value ? objectTokens(capture, pointer.buffer) : toTokens(decodeConstant(constant.value));
    return {
      ...shape,
      value: [...shape.value, plain(' ← '), ...source],
      setAt: (enabled?.value ? pointer : constant).setAt,
    };
  });
}

const stageOf = ({ type }: ShaderObject): string => (type === GL.VERTEX_SHADER ? 'Vertex shader' : 'Fragment shader');

/** A linked program's sources are those that were linked, whatever its shaders hold now. */
export function programRows(capture: Capture, program: ProgramObject): Row[] {
  const { link } = program;
  const report = link?.report;
  const shaders = link?.shaders ?? program.shaders.map((shader) => ({ shader, source: shader.source.value }));
  const inputs = report?.attributes.map((input) => variableRow(input, named('location', input.location)));
  return [
    row('Linked', asLiteral(link ? (report?.linked ?? null) : false), link?.at),
    ...(report?.log ? [{ label: 'Log', value: [note(printable(report.log.split('\n')[0]))], text: report.log }] : []),
    ...shaders.map(({ shader, source }) => ({
      ...row(stageOf(shader), asObject(capture, shader.id)),
      text: source ?? undefined,
    })),
    ...heading('Inputs', inputs ?? []),
    ...uniformRows(capture, program),
    ...heading('Feedback varyings', report?.varyings.map((varying) => variableRow(varying)) ?? []),
  ];
}

export function shaderRows({ type, source, compiled }: ShaderObject): Row[] {
  return [
    row('Type', asEnum(type)),
    row('Compiled as it is now', asLiteral(compiled.value === source.value), compiled.setAt),
    {
      label: 'Source',
      value: [...toTokens(asNumber(source.value.split('\n').length)), plain(' lines')],
      setAt: source.setAt,
      text: source.value,
    },
  ];
}
