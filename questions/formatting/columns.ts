export type Alignment = 'left' | 'right';

/** Pads the cells of each column to one width. */
export function alignColumns(rows: string[][], alignments: Alignment[], gap = '  '): string[] {
  const widths = alignments.map((_, column) => rows.reduce((most, row) => Math.max(most, row[column].length), 0));
  const padded = (cell: string, column: number): string =>
    alignments[column] === 'left' ? cell.padEnd(widths[column]) : cell.padStart(widths[column]);
  return rows.map((row) => row.map(padded).join(gap).trimEnd());
}
