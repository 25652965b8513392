import type { ComponentChildren, VNode } from 'preact';
import { useId, useLayoutEffect, useRef } from 'preact/hooks';
import { onTreeKey, TreeRow, type TreeRows } from './tree.tsx';
import { ROW_HEIGHT, useVirtualRows } from './use-virtual-rows.ts';

export interface RenderedRow {
  class?: string;
  gutter?: ComponentChildren;
  content: ComponentChildren;
}

interface VirtualTreeProps {
  label: string;
  tree: TreeRows;
  /** The active row is scrolled into view whenever this changes. Folding another row must not change it. */
  revealKey: unknown;
  renderRow(row: number): RenderedRow;
}

/** A tree or list of any length, with rows of one line. */
export function VirtualTree({ label, tree, revealKey, renderRow }: VirtualTreeProps): VNode {
  const id = useId();
  const scroller = useRef<HTMLDivElement>(null);
  const { height, viewport, placed, reveal } = useVirtualRows(scroller, tree.count);
  useLayoutEffect(() => {
    if (tree.active >= 0 && viewport > 0) reveal(tree.active);
  }, [revealKey, viewport, tree.active >= 0]);

  return (
    <div
      ref={scroller}
      role="tree"
      class="tree virtual"
      tabIndex={0}
      aria-label={label}
      aria-activedescendant={placed.some(({ row }) => row === tree.active) ? `${id}-${tree.active}` : undefined}
      onKeyDown={(event) => onTreeKey(event, tree, Math.max(1, Math.floor(viewport / ROW_HEIGHT) - 1))}
    >
      <div class="rows" style={{ height: `${height}px` }}>
        {placed.map(({ row, top }) => {
          const { content, ...rest } = renderRow(row);
          return (
            <TreeRow key={row} id={`${id}-${row}`} tree={tree} row={row} style={{ top: `${top}px` }} {...rest}>
              {content}
            </TreeRow>
          );
        })}
      </div>
    </div>
  );
}
