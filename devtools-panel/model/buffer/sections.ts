// Cuts a buffer into the sections of its layout, as hex or as a table.

import { blockRowsOf } from '../../../analysis/buffers/block-rows.ts';
import {
  type BoundBlock,
  type Field,
  type Layout,
  packingOf,
  type Region,
  regionsOf,
} from '../../../analysis/buffers/layout.ts';
import { endOf, type Range } from '../../../analysis/buffers/ranges.ts';
import { byteSizeOf } from '../../../analysis/draws/vertex-format.ts';
import { plural } from '../../../core/text/numbers.ts';
import { printable } from '../../../core/text/printable.ts';
import { type Cell, type Column, Sheet, type SheetPart, type Value } from './sheet.ts';
import { nameOfFormat } from './type-names.ts';
import { valueOfField, valueOfMember, valuesAtByte, widthOf } from './values.ts';

export type Form = 'hex' | 'table';

const PLAIN_ROW = 16;
const times = <T>(length: number, make: (n: number) => T): T[] => Array.from({ length }, (_, n) => make(n));
const hexWidths = (bytes: number): number[] => times(bytes, () => 2);
const valueCell = (values: Value[], width: number): Cell => ({ ...values[0], values, isByte: false, width });

function hexSection({ offset, length }: Range, rowBytes: number, valuesAt: (offset: number) => Value[]): SheetPart {
  return {
    offset,
    length,
    rows: Math.ceil(length / rowBytes),
    labelTitle: '',
    labelWidth: 0,
    isHex: true,
    columns: times(Math.ceil(rowBytes / 4), (n) => ({ title: `+${n * 4}`, hint: '', widths: hexWidths(4) })),
    note: '',
    rowOf: (byte) => Math.floor((byte - offset) / rowBytes),
    rowAt(row) {
      const start = offset + row * rowBytes;
      const cells = times(Math.min(rowBytes, offset + length - start), (n): Cell => {
        return { offset: start + n, length: 1, values: valuesAt(start + n), isByte: true, width: 2 };
      });
      return { offset: start, label: '', cells };
    },
  };
}

function fieldColumn(field: Field, widths: number[]): Column {
  const [title, format] = [printable(field.name), `${nameOfFormat(field)}${field.normalized ? ' normalized' : ''}`];
  return {
    title,
    hint: `${title}: ${format}, offset ${field.offset}, stride ${field.step}`,
    color: field.location,
    widths,
  };
}

/** A field that starts within another one's bytes takes over the heading from there. */
function hexColumns({ offset, step, fields }: Region): Column[] {
  const columns: Column[] = [];
  let at = offset;
  const padTo = (end: number): void => {
    if (end > at) columns.push({ title: 'unread', hint: plural(end - at, 'unread byte'), widths: hexWidths(end - at) });
  };
  for (const [n, field] of fields.entries()) {
    padTo(field.offset);
    at = Math.min(field.offset + byteSizeOf(field), fields[n + 1]?.offset ?? offset + step);
    if (at > field.offset) columns.push(fieldColumn(field, hexWidths(at - field.offset)));
  }
  padTo(offset + step);
  return columns;
}

function regionNote(region: Region): string {
  const steps = [...new Set(region.fields.map(({ step }) => step))];
  if (region.fields[0].indices) return `${region.step * 8}-bit`;
  if (steps.length > 1) return `strides ${steps.join(', ')}`;
  const { padding, overlap } = packingOf(region);
  return [`stride ${region.step}`, padding && `${padding} unread`, overlap && `${overlap} overlap`]
    .filter(Boolean)
    .join(', ');
}

function regionSection(region: Region, regions: Region[], form: Form): SheetPart {
  const { offset, length, step, fields } = region;
  const [{ indices, divisor }] = fields;
  const perRow = indices?.perRow ?? 1;
  const hex = hexSection(region, step * perRow, (byte) => valuesAtByte(regions, byte));
  const labelTitle = indices ? 'place' : divisor === 1 ? 'instance' : divisor ? 'value' : 'vertex';
  const labelWidth = Math.max(labelTitle.length, String(hex.rows * perRow).length);
  const shared = { ...hex, labelTitle, labelWidth, note: regionNote(region) };
  if (form === 'hex') {
    const columns = indices ? [fieldColumn(fields[0], hexWidths(step * perRow))] : hexColumns(region);
    return { ...shared, columns, rowAt: (row) => ({ ...hex.rowAt(row), label: String(row * perRow) }) };
  }
  const cellsOf = (field: Field, row: number): Cell[] =>
    times(field.size * perRow, (n) => {
      const value = indices ? valueOfField(field, row * perRow + n, 0) : valueOfField(field, row, n);
      const others = valuesAtByte(regions, value.offset).filter(({ color }) => color !== value.color);
      return valueCell([value, ...others], widthOf(field));
    }).filter((cell) => !indices || cell.offset < offset + length);
  return {
    ...shared,
    isHex: false,
    columns: fields.map((field) =>
      fieldColumn(
        field,
        times(field.size * perRow, () => widthOf(field)),
      ),
    ),
    rowAt: (row) => ({
      offset: offset + row * step * perRow,
      label: String(row * perRow),
      cells: fields.flatMap((field) => cellsOf(field, row)),
    }),
  };
}

function blockSection(bound: BoundBlock, range: Range, form: Form): SheetPart {
  const { block, offset } = bound;
  const rows = blockRowsOf(block).filter(({ offsets }) => offset + offsets[0] < endOf(range));
  let places: Map<number, [row: number, component: number]> | undefined;
  /** The component that a byte is part of. */
  const placeOf = (byte: number): [row: number, component: number] | undefined => {
    places ??= new Map(rows.flatMap(({ offsets }, row) => offsets.map((at, n) => [at, [row, n]])));
    return places.get(byte - offset - ((byte - offset) % 4));
  };
  const title = printable(block.name);
  const note =
    range.length < block.byteLength ? `${range.length} of its ${block.byteLength} bytes` : plural(range.length, 'byte');
  if (form === 'hex') {
    const hex = hexSection(range, PLAIN_ROW, (byte) => {
      const place = placeOf(byte);
      return place ? [valueOfMember(bound, rows[place[0]], place[1])] : [];
    });
    const rowAt: SheetPart['rowAt'] = (n) => {
      const row = hex.rowAt(n);
      const names = row.cells.flatMap((cell) => rows[placeOf(cell.offset)?.[0] ?? -1]?.name ?? []);
      return { ...row, note: printable([...new Set(names)].join(', ')) };
    };
    return { ...hex, columns: [{ title, hint: `Uniform block ${title}`, widths: hexWidths(PLAIN_ROW) }], note, rowAt };
  }
  const width = rows.some(({ base }) => base === 'int' || base === 'uint') ? 11 : 9;
  return {
    ...range,
    rows: rows.length,
    labelTitle: title,
    labelWidth: Math.min(
      32,
      rows.reduce((most, { name }) => Math.max(most, name.length), title.length),
    ),
    isHex: false,
    columns: [...'xyzw'].map((letter) => ({ title: letter, hint: '', widths: [width] })),
    note,
    rowOf: (byte) => placeOf(byte)?.[0] ?? rows.findLastIndex(({ offsets }) => offset + offsets[0] <= byte),
    rowAt: (n) => ({
      offset: offset + rows[n].offsets[0],
      label: printable(rows[n].name),
      note: rows[n].typeName,
      cells: rows[n].offsets.map((_, component) => valueCell([valueOfMember(bound, rows[n], component)], width)),
    }),
  };
}

/** Bytes that the layout says nothing about are shown in hex. */
export function sheetOf({ fields, blocks }: Layout, byteLength: number, form: Form): Sheet {
  const regions = regionsOf(fields, byteLength);
  const sections: SheetPart[] = [];
  let at = 0;
  const add = ({ offset, length }: Range, make?: (range: Range) => SheetPart): void => {
    const start = Math.min(offset, byteLength);
    if (start > at) sections.push(hexSection({ offset: at, length: start - at }, PLAIN_ROW, () => []));
    at = Math.min(offset + length, byteLength);
    if (make && at > start) sections.push(make({ offset: start, length: at - start }));
  };
  for (const region of regions) add(region, () => regionSection(region, regions, form));
  // A buffer that one draw reads both ways is shown by its attributes.
  for (const bound of regions.length > 0 ? [] : blocks.toSorted((a, b) => a.offset - b.offset)) {
    add(bound, (range) => blockSection(bound, range, form));
  }
  add({ offset: byteLength, length: 0 });
  return new Sheet(sections);
}
