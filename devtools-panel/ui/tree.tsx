import type { ComponentChildren, CSSProperties, VNode } from 'preact';
import { clamp } from '../model/work.ts';

export interface TreeItem {
  /** From 0. */
  depth: number;
  /** Undefined for a row without children. */
  expanded?: boolean;
}

/** A tree as its visible rows. */
export interface TreeRows {
  count: number;
  /** -1 when no row is selected. */
  active: number;
  itemAt(row: number): TreeItem;
  select(row: number): void;
  setExpanded?(row: number, expanded: boolean): void;
  /** The row that moving up or down leads to, where that is not simply so many rows on. */
  rowAfterMove?(distance: number): number;
}

function parentOf(tree: TreeRows, row: number): number {
  const { depth } = tree.itemAt(row);
  let parent = depth > 0 ? row : -1;
  while (parent >= 0 && tree.itemAt(parent).depth >= depth) parent--;
  return parent;
}

/** The usual keys of a tree. `page` is how many rows are in view. */
export function onTreeKey(event: KeyboardEvent, tree: TreeRows, page: number): void {
  const { key } = event;
  const { active, count } = tree;
  if (count === 0 || event.altKey || event.ctrlKey || event.metaKey || event.shiftKey) return;
  const distances: Record<string, number> = {
    ArrowUp: -1,
    ArrowDown: 1,
    PageUp: -page,
    PageDown: page,
    Home: -count,
    End: count,
  };
  const expanded = active >= 0 ? tree.itemAt(active).expanded : undefined;
  let row = -1;
  if (distances[key]) row = clamp(tree.rowAfterMove?.(distances[key]) ?? active + distances[key], 0, count - 1);
  else if (active < 0) return;
  else if (key === 'ArrowLeft' && !expanded) row = parentOf(tree, active);
  else if (key === 'ArrowRight' && expanded !== false) row = expanded && active + 1 < count ? active + 1 : -1;
  else if (key === 'ArrowLeft' || key === 'ArrowRight') tree.setExpanded?.(active, !expanded);
  else if ((key === 'Enter' || key === ' ') && event.target === event.currentTarget) {
    if (expanded !== undefined) tree.setExpanded?.(active, !expanded);
  } else return;
  event.preventDefault();
  (event.currentTarget as HTMLElement).focus({ preventScroll: true });
  if (row >= 0) tree.select(row);
}

interface TreeRowProps {
  id: string;
  tree: TreeRows;
  row: number;
  class?: string;
  style?: CSSProperties;
  /** What stands left of the indentation. */
  gutter?: ComponentChildren;
  children: ComponentChildren;
}

export function TreeRow({ id, tree, row, class: className = '', style, gutter, children }: TreeRowProps): VNode {
  const { depth, expanded } = tree.itemAt(row);
  const toggle = (): void => {
    if (expanded !== undefined) tree.setExpanded?.(row, !expanded);
  };
  const isOn = ({ target }: Event, selector: string): boolean => (target as Element).closest(selector) !== null;
  return (
    // biome-ignore lint/a11y/useFocusableInteractive lint/a11y/useKeyWithClickEvents: the tree has the focus and the keys.
    <div
      id={id}
      role="treeitem"
      class={`row ${className}`}
      style={{ ...style, '--depth': depth }}
      aria-level={depth + 1}
      aria-expanded={expanded}
      aria-selected={row === tree.active}
      onClick={(event) => (isOn(event, '.twisty.able') ? toggle() : tree.select(row))}
      onDblClick={(event) => isOn(event, '.twisty, .link, pre') || toggle()}
    >
      {gutter}
      <span class={expanded === undefined ? 'twisty' : 'twisty able'} />
      {children}
    </div>
  );
}
