import { enumName } from '../../../core/api/enum-names.ts';
import type { Capture } from '../../../core/format/capture.ts';
import { jsonNumber } from '../../../core/text/numbers.ts';
import { printable } from '../../../core/text/printable.ts';
import { type AttributeSlot, inputsOf, nameOfSlot } from '../../draws/draw-setup.ts';
import { type DrawInspection, PRIMITIVE } from '../inspection.ts';
import { cornerRows, exactNumber, primitiveMarks, type RowPages, rowMarks, valueColumns } from './columns.ts';

const PIECE_CHARACTERS = 1 << 16;

/** A list whose items are made, as JSON text, while it is written. */
class LongList {
  readonly length: number;
  readonly itemAt: (n: number) => string;

  constructor(length: number, itemAt: (n: number) => string) {
    this.length = length;
    this.itemAt = itemAt;
  }
}

const jsonOf = (value: unknown): string => printable(JSON.stringify(value));
const numberJson = (value: number): string => (Number.isFinite(value) ? exactNumber(value) : `"${jsonNumber(value)}"`);

function* listPieces({ length, itemAt }: LongList, indent: string): Generator<string> {
  let piece = '[';
  for (let n = 0; n < length; n++) {
    piece += `${n ? ',' : ''}\n${indent}  ${itemAt(n)}`;
    if (piece.length < PIECE_CHARACTERS) continue;
    yield piece;
    piece = '';
  }
  yield `${piece}${length ? `\n${indent}` : ''}]`;
}

function* piecesOf(value: unknown, indent = ''): Generator<string> {
  if (value instanceof LongList) return yield* listPieces(value, indent);
  if (typeof value !== 'object' || value === null || Object.keys(value).length === 0) return yield jsonOf(value);
  const [open, close] = Array.isArray(value) ? '[]' : '{}';
  for (const [n, [key, field]] of Object.entries(value).entries()) {
    yield `${n ? ',' : open}\n${indent}  ${Array.isArray(value) ? '' : `${jsonOf(key)}: `}`;
    yield* piecesOf(field, `${indent}  `);
  }
  yield `\n${indent}${close}`;
}

/** Rows come whole, and the JSON goes column by column. So each invocation's values are kept, once, as numbers. */
async function valueLists(inspection: DrawInspection, pages: RowPages): Promise<LongList[]> {
  const { invocations, invocationOfRow, setup } = inspection;
  const inputs = inputsOf(setup).length;
  const stores = valueColumns(inspection).map(({ components, valueIn }, n) => {
    const width = n < inputs ? 4 : components;
    return { valueIn, width, numbers: new Float64Array(invocations * width), has: new Uint8Array(invocations) };
  });
  for await (const page of pages) {
    for (const { valueIn, width, numbers, has } of stores) {
      for (const row of page) {
        const [invocation, value] = [invocationOfRow[row.row], valueIn(row)];
        if (!value || has[invocation]) continue;
        has[invocation] = 1;
        for (let n = 0; n < width; n++) numbers[invocation * width + n] = value[n];
      }
    }
  }
  return stores.map(
    ({ width, numbers, has }) =>
      new LongList(invocationOfRow.length, (row) => {
        const invocation = invocationOfRow[row];
        if (invocation < 0 || !has[invocation]) return 'null';
        let text = `[${numberJson(numbers[invocation * width])}`;
        for (let n = 1; n < width; n++) text += `,${numberJson(numbers[invocation * width + n])}`;
        return `${text}]`;
      }),
  );
}

export function attributeFacts(capture: Capture, slot: AttributeSlot): object {
  const { location, input, enabled, pointer, divisor } = slot;
  const { size, normalized, integer, stride, step, offset } = pointer;
  return {
    name: nameOfSlot(slot),
    location,
    locationFrom: input?.locationFrom?.value ?? null,
    enabled: enabled.value,
    buffer: capture.ref(pointer.buffer),
    ...{ size, type: enumName(pointer.type), normalized, integer, stride, effectiveStride: step, offset },
    divisor: divisor.value,
  };
}

function markedList(flags: Uint8Array, key: string, marksOf: (flags: number) => string[]): LongList {
  const marked: number[] = [];
  for (let n = 0; n < flags.length; n++) if (flags[n]) marked.push(n);
  return new LongList(marked.length, (n) => JSON.stringify({ [key]: marked[n], marks: marksOf(flags[marked[n]]) }));
}

/** What `gltape mesh --json` prints, in pieces to be written one after another. `pages` are all of the rows. */
export async function* meshJson(
  capture: Capture,
  inspection: DrawInspection,
  pages: RowPages,
  caveats: string[] = [],
): AsyncGenerator<string> {
  const { ask, draw, setup, spans, vertices, rowFlags, primitiveFlags, outputs } = inspection;
  const slots = inputsOf(setup);
  const values = await valueLists(inspection, pages);
  const [positions, ...others] = values.slice(slots.length);
  const byPrimitive = (itemAt: (n: number) => string): LongList => new LongList(primitiveFlags.length, itemAt);
  const facingOf = (flags: number): string =>
    flags & PRIMITIVE.front ? '"front"' : flags & PRIMITIVE.back ? '"back"' : 'null';
  yield* piecesOf({
    call: ask.call,
    context: inspection.context,
    name: draw.name,
    mode: enumName(draw.mode, 'mode'),
    indexType: draw.indexType === null ? null : enumName(draw.indexType),
    instance: ask.instance ?? 0,
    figures: inspection.figures,
    problems: inspection.problems,
    subDraws: spans.map(({ subDraw, firstRow, rows }) => ({ subDraw, ...draw.subDraws[subDraw], firstRow, rows })),
    indices: new LongList(vertices.length, (row) => (Number.isNaN(vertices[row]) ? 'null' : String(vertices[row]))),
    primitives: byPrimitive((n) => `[${cornerRows(inspection, n).map((row) => vertices[row])}]`),
    facing: byPrimitive((n) => facingOf(primitiveFlags[n])),
    attributes: slots.map((slot, n) => ({ ...attributeFacts(capture, slot), values: values[n] })),
    clipPositions: positions ?? new LongList(vertices.length, () => 'null'),
    outputs: others.map((list, n) => ({ ...outputs[n + 1], values: list })),
    markedRows: markedList(rowFlags, 'row', rowMarks),
    markedPrimitives: markedList(
      primitiveFlags.map((flags) => flags & ~(PRIMITIVE.front | PRIMITIVE.back)),
      'primitive',
      primitiveMarks,
    ),
    ...(caveats.length > 0 && { caveats }),
  });
  yield '\n';
}
