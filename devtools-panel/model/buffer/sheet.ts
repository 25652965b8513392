// A buffer as rows of cells, for any layout. A row is worked out when it is asked for, and needs no bytes.

import { endOf, type Range } from '../../../analysis/buffers/ranges.ts';
import type { VertexFormat } from '../../../analysis/draws/vertex-format.ts';
import { firstIndex } from '../../../core/collections/first-index.ts';

/** One value to decode. */
export interface Value extends Range {
  /** Such as "position[3].y". */
  name: string;
  /** The bytes are a whole value of this format, and `component` is the one that is meant. */
  format: VertexFormat;
  component: number;
  isBool?: boolean;
  restart?: number | null;
  /** A location, or what stands for one. */
  color: number;
  /** The draw that the layout is from reads it. */
  isRead: boolean;
}

export interface Cell extends Range {
  /** Those that it is part of: none for padding, and several for an overlap. A table's cell shows the first. */
  values: Value[];
  /** It shows one byte in hex. */
  isByte: boolean;
  /** In characters. */
  width: number;
}

export interface SheetRow {
  offset: number;
  /** The vertex, the place of the first index, or the member. */
  label: string;
  note?: string;
  cells: Cell[];
}

export interface Column {
  title: string;
  hint: string;
  color?: number;
  /** The widths of the cells under it. */
  widths: number[];
}

/** Rows of one shape. */
export interface SheetPart extends Range {
  rows: number;
  labelTitle: string;
  labelWidth: number;
  isHex: boolean;
  columns: Column[];
  /** Such as "stride 28". */
  note: string;
  rowAt(row: number): SheetRow;
  rowOf(offset: number): number;
}

/** Sections one after another. Each but the first begins with a line for its heading. */
export class Sheet {
  readonly sections: SheetPart[];
  readonly lines: number;
  /** The line of each section's first row. */
  readonly #firstLines: number[] = [];

  constructor(sections: SheetPart[]) {
    this.sections = sections.filter(({ rows }) => rows > 0);
    let lines = -1;
    for (const { rows } of this.sections) {
      this.#firstLines.push(lines + 1);
      lines += rows + 1;
    }
    this.lines = Math.max(0, lines);
  }

  /** A heading has no row. */
  lineAt(line: number): { section: SheetPart; row?: SheetRow } {
    const place = firstIndex(this.sections.length, (n) => this.#firstLines[n] - 1 > line) - 1;
    const [section, row] = [this.sections[place], line - this.#firstLines[place]];
    return { section, row: row < 0 ? undefined : section.rowAt(row) };
  }

  /** The cell that holds a byte, or else the nearest before it. */
  locate(offset: number): { line: number; column: number } {
    const { sections } = this;
    const place = Math.min(
      sections.length - 1,
      firstIndex(sections.length, (n) => endOf(sections[n]) > offset),
    );
    const section = sections[place];
    const row = Math.max(0, Math.min(section.rows - 1, section.rowOf(offset)));
    const { cells } = section.rowAt(row);
    const holder = cells.findIndex((cell) => cell.offset <= offset && offset < endOf(cell));
    const column = holder >= 0 ? holder : cells.findLastIndex((cell) => cell.offset <= offset);
    return { line: this.#firstLines[place] + row, column: Math.max(0, column) };
  }
}
