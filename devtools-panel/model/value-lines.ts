import { keyOf, type Row } from '../../analysis/values/tree.ts';

/** A visible row of a tree of values. */
export interface ValueLine {
  row: Row;
  path: string;
  depth: number;
  expanded?: boolean;
  /** The row has changed, or it is folded over one that has. */
  marked: boolean;
}

export const hasChange = (row: Row): boolean => row.changed === true || (row.children ?? []).some(hasChange);

/** `folds` holds what the user has opened (true) or folded (false), by path. */
export function valueLines(rows: Row[], folds: ReadonlyMap<string, boolean>, parent: string, depth = 0): ValueLine[] {
  const seen = new Map<string, number>();
  return rows.flatMap((row) => {
    const repeats = seen.get(keyOf(row)) ?? 0;
    seen.set(keyOf(row), repeats + 1);
    const path = `${parent}\n${keyOf(row)}\t${repeats}`;
    const children = row.children ?? [];
    const opens = children.length > 0 || Boolean(row.text);
    const expanded = opens ? (folds.get(path) ?? !(row.folded ?? Boolean(row.text))) : undefined;
    const line = { row, path, depth, expanded, marked: expanded ? row.changed === true : hasChange(row) };
    return [line, ...(expanded ? valueLines(children, folds, path, depth + 1) : [])];
  });
}

/** The rows that fit, each with the rows above it, opened. */
export function pruneRows(rows: Row[], fits: (row: Row) => boolean, keepsChildren: boolean): Row[] {
  return rows.flatMap((row): Row[] => {
    if (keepsChildren && fits(row)) return [row];
    const children = pruneRows(row.children ?? [], fits, keepsChildren);
    return children.length > 0 || fits(row) ? [{ ...row, children, folded: row.summarized && fits(row) }] : [];
  });
}
