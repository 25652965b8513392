import * as GL from '../../core/api/gl.ts';
import type { BufferObject, GlObject } from '../../core/state/model/objects.ts';
import type { DrawCall } from '../draws/draw-call.ts';
import { programInputs } from '../draws/draw-setup.ts';
import { componentBytesOf, indexTypeOf } from '../draws/vertex-format.ts';
import type { BufferReport } from './buffer-report.ts';
import { drawsAnything, fieldRangesOf, type IndexScanner, indexRangeOf } from './draw-ranges.ts';
import type { BoundBlock, Field, Layout } from './layout.ts';
import { mergeRanges, overlaps } from './ranges.ts';
import { type BufferUse, blocksOf, fieldsOf } from './uses.ts';

const MOST_BLOCKS = 64;
const UPLOAD_TYPES: Record<string, number | undefined> = {
  Int8Array: GL.BYTE,
  Uint8Array: GL.UNSIGNED_BYTE,
  Uint8ClampedArray: GL.UNSIGNED_BYTE,
  Int16Array: GL.SHORT,
  Uint16Array: GL.UNSIGNED_SHORT,
  Int32Array: GL.INT,
  Uint32Array: GL.UNSIGNED_INT,
  Float16Array: GL.HALF_FLOAT,
  Float32Array: GL.FLOAT,
};

function plainField(name: string, type: number, size: number): Field {
  const integer = type !== GL.FLOAT && type !== GL.HALF_FLOAT;
  const step = size * componentBytesOf(type);
  return { name, location: 0, type, size, normalized: false, integer, offset: 0, step, divisor: 0 };
}

function indexField(type: number, webgl2: boolean, perRow: number): Field[] {
  const indexType = indexTypeOf(type);
  const indices = { restart: webgl2 ? (indexType?.restart ?? null) : null, perRow };
  return indexType ? [{ ...plainField('index', type, 1), indices }] : [];
}

/** Of blocks that overlap, the earlier stays. */
function apart(blocks: Iterable<BoundBlock>): BoundBlock[] {
  const kept: BoundBlock[] = [];
  for (const block of blocks) {
    if (!kept.some((other) => overlaps(other, block))) kept.push(block);
    if (kept.length === MOST_BLOCKS) break;
  }
  return kept;
}

/** The draw's own blocks, and then those that the draws around it find elsewhere in the buffer. */
function* blocksAround(uses: BufferUse[], place: number): Generator<BoundBlock> {
  yield* uses[place].blocks;
  for (let distance = 1; distance < uses.length; distance++) {
    for (const use of [uses[place - distance], uses[place + distance]]) {
      for (const block of use?.blocks ?? []) yield { ...block, isRead: false };
    }
  }
}

export function layoutFromDraw(
  buffer: number,
  uses: BufferUse[],
  place: number,
  draw: DrawCall,
  scanner: IndexScanner,
): Layout {
  const use = uses[place];
  const { indexType, mode } = draw;
  const subDraws = draw.subDraws.filter(drawsAnything);
  if (buffer === use.elementBuffer && indexType !== null) {
    const read = mergeRanges(subDraws.map((sub) => indexRangeOf(indexType, sub)));
    const fields = indexField(indexType, use.webgl2, mode === GL.TRIANGLES ? 6 : 8);
    return { fields: fields.map((field) => ({ ...field, read })), blocks: [] };
  }
  const ranges = subDraws.map((sub) => fieldRangesOf(use, draw, sub, scanner));
  return {
    fields: use.fields.map((field, n) => ({ ...field, read: mergeRanges(ranges.map((ofSub) => ofSub[n])) })),
    blocks: use.blocks.length > 0 ? apart(blocksAround(uses, place)) : [],
  };
}

/** For a buffer that no draw reads: what points at it, or else the kind of array that filled it. */
export function layoutFromState(
  buffer: BufferObject,
  all: Iterable<GlObject>,
): Pick<BufferReport, 'layout' | 'source'> {
  const { id, owner: state, uploadedAs, holds } = buffer;
  const none = { layout: { fields: [], blocks: [] }, source: { kind: 'none' as const } };
  if (!state) return none;
  const inputs = programInputs(state.program.value);
  for (const object of [state.vertexArray.value, state.defaultVertexArray, ...all]) {
    const fields = object.kind === 'vertexArray' && fieldsOf(object).get(id);
    if (!fields) continue;
    const nameOf = ({ location, name }: Field): string =>
      (object === state.vertexArray.value && inputs.get(location)?.name) || name;
    const layout = { fields: fields.map((field) => ({ ...field, name: nameOf(field) })), blocks: [] };
    return { layout, source: { kind: 'vertexArray', id: object.id } };
  }
  const [blocks, program] = [blocksOf(state).get(id), state.program.value];
  if (blocks && program)
    return { layout: { fields: [], blocks: apart(blocks) }, source: { kind: 'program', id: program.id } };
  const type = uploadedAs && UPLOAD_TYPES[uploadedAs];
  if (!type) return none;
  const fields = holds === 'indices' ? indexField(type, state.webgl2, 6) : [plainField('values', type, 4)];
  return fields.length > 0 ? { layout: { fields, blocks: [] }, source: { kind: 'upload', type: uploadedAs } } : none;
}
