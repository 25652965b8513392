// biome-ignore-all lint/a11y/useSemanticElements lint/a11y/useFocusableInteractive lint/a11y/useKeyWithClickEvents: the rows are virtual, and the grid has the focus and the keys.
import type { VNode } from 'preact';
import { endOf, overlaps, type Range } from '../../../analysis/buffers/ranges.ts';
import type { Cell, SheetPart, SheetRow } from '../../model/buffer/sheet.ts';
import { valueText } from '../../model/buffer/values.ts';
import { attributeColor } from '../../ui/attribute-color.ts';
import type { Bytes } from './use-bytes.ts';

const DIGITS = 4;
/** In characters, for each cell. */
const gapOf = ({ isHex }: SheetPart): number => (isHex ? 0.75 : 1);
export const widthOf = (section: SheetPart, widths: number[]): number =>
  widths.reduce((sum, width) => sum + width + gapOf(section), 0);

export const hexOf = (bytes: Uint8Array): string =>
  [...bytes].map((byte) => byte.toString(16).padStart(2, '0')).join(' ');

const labelStyle = ({ labelWidth }: SheetPart): { width: string } => ({ width: `${labelWidth + 2.5}ch` });

/** The cells of a heading. Within the grid it is a row like the others. */
export function Heading({ section }: { section: SheetPart }): VNode {
  return (
    <>
      <span class="gutter">
        <span class="offset">byte</span>
        <span class="name" style={labelStyle(section)}>
          {section.labelTitle}
        </span>
      </span>
      {section.columns.map(({ title, hint, color, widths }, n) => (
        <span
          key={n}
          class={color === undefined ? 'column' : 'column named'}
          title={hint}
          style={{
            width: `${widthOf(section, widths)}ch`,
            '--color': color === undefined ? undefined : attributeColor(color),
          }}
        >
          {title}
        </span>
      ))}
      <span class="note">{section.note}</span>
    </>
  );
}

function cellClass(cell: Cell, text: string, bytes: Bytes, selected: Range[]): string {
  const [value, other] = cell.values;
  const classes = {
    cell: true,
    padding: !value,
    unread: value && !cell.values.some(({ isRead }) => isRead),
    overlap: other,
    starts: cell.isByte && value?.offset === cell.offset,
    restart: value?.restart && bytes.now(value)?.every((byte) => byte === 255),
    fault: /^(NaN|-?Infinity|past end)$/.test(text),
    changed: bytes.before(cell),
    lit: selected.some((range) => overlaps(range, cell)),
  };
  return Object.entries(classes)
    .flatMap(([name, holds]) => (holds ? name : []))
    .join(' ');
}

interface RowCellsProps {
  section: SheetPart;
  row: SheetRow;
  bytes: Bytes;
  byteLength: number;
  selected: Range[];
  /** The column that has the cursor, if this row has it, and the id that it gets. */
  cursor?: { column: number; id: string };
  onPick(column: number): void;
}

export function RowCells({ section, row, bytes, byteLength, selected, cursor, onPick }: RowCellsProps): VNode {
  const textOf = (cell: Cell): string => {
    const own = bytes.now(cell);
    if (!own) return endOf(cell) > byteLength ? 'past end' : '··';
    return cell.isByte ? hexOf(own) : valueText(cell.values[0], own, DIGITS);
  };
  return (
    <>
      <span role="rowheader" class="gutter">
        <span class="offset">{row.offset}</span>
        <span class="name" style={labelStyle(section)} title={row.label}>
          {row.label}
        </span>
      </span>
      {row.cells.map((cell, column) => {
        const text = textOf(cell);
        const [color, second] = cell.values.map((value) => attributeColor(value.color));
        return (
          <span
            key={column}
            id={column === cursor?.column ? cursor.id : undefined}
            role="gridcell"
            class={cellClass(cell, text, bytes, selected)}
            aria-selected={column === cursor?.column}
            title={cell.values.map(({ name }) => name).join(' and ') || undefined}
            style={{ width: `${widthOf(section, [cell.width])}ch`, '--color': color, '--second': second }}
            onClick={() => onPick(column)}
          >
            {text}
          </span>
        );
      })}
      {row.note && (
        <span role="gridcell" class="note">
          {row.note}
        </span>
      )}
    </>
  );
}
