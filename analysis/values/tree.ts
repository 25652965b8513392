import { SNAPSHOT } from '../../core/format/capture.ts';
import { NEVER } from '../../core/state/model/slot.ts';
import type { Editable } from './editable.ts';
import { type Token, textOf } from './tokens.ts';

/** One line of a tree of values. */
export interface Row {
  /** Safe to print. */
  label: string;
  /** Tells the row from its siblings, from one call to the next, where the label does not. */
  key?: string;
  value: Token[];
  /** The call that set the value, `SNAPSHOT` or `NEVER`. Absent for a heading, or a value that follows from others. */
  setAt?: number;
  children?: Row[];
  /** The children are shown only when asked for. */
  folded?: boolean;
  /** The value sums up the children, so that plain text can leave them out. */
  summarized?: boolean;
  /** The value is not what it was before the call. */
  changed?: boolean;
  /** Such as a shader's source: text of many lines, as the page gave it. */
  text?: string;
  /** What an edit of the value would change. */
  editable?: Editable;
}

export const keyOf = ({ key, label }: Row): string => key ?? label;

export function setAtText(setAt: number): string {
  return setAt === NEVER ? 'default' : setAt === SNAPSHOT ? 'before the capture' : `call ${setAt}`;
}

/** Marks the rows whose values differ from those of an earlier tree. */
export function markChanges(rows: Row[], before: Row[]): void {
  const earlier = new Map(before.map((row) => [keyOf(row), row]));
  for (const row of rows) {
    const old = earlier.get(keyOf(row));
    if (!old || textOf(old.value) !== textOf(row.value)) row.changed = true;
    if (row.children) markChanges(row.children, old?.children ?? []);
  }
}

/** The tree for a terminal. A star marks what the call changed. */
export function treeText(rows: Row[], indent = ''): string[] {
  const width = Math.min(32, Math.max(0, ...rows.map(({ label, value }) => (value.length > 0 ? label.length : 0))));
  return rows.flatMap(({ label, value, setAt, children = [], summarized, changed }) => {
    const origin = setAt !== undefined && setAt >= 0 ? `  (${setAtText(setAt)})` : '';
    const line = `${changed ? '*' : ' '} ${indent}${label.padEnd(width)}  ${textOf(value)}${origin}`;
    return [line.trimEnd(), ...(summarized ? [] : treeText(children, `${indent}  `))];
  });
}
