// biome-ignore-all lint/a11y: a virtual grid is no table element, and the grid itself has the focus and the keys.
import { useSignal } from '@preact/signals';
import type { VNode } from 'preact';
import { useId, useMemo, useRef } from 'preact/hooks';
import { onTreeKey } from '../../ui/tree.tsx';
import { ROW_HEIGHT, useVirtualRows } from '../../ui/use-virtual-rows.ts';

export interface Column<Item> {
  title: string;
  hint?: string;
  /** In pixels. A column without one takes the room that is left, and is set to the left. */
  width?: number;
  /** What it sorts by. */
  value(item: Item): number | string;
  text(item: Item): string;
  /** A bar behind each value shows its share of the largest. */
  hasBars?: boolean;
}

interface SortableTableProps<Item> {
  label: string;
  items: Item[];
  columns: Column<Item>[];
  /** The title of the column that it starts sorted by, largest first. */
  sortedBy?: string;
  isSelected(item: Item): boolean;
  onSelect(item: Item): void;
  onOpen(item: Item): void;
}

const compare = (a: number | string, b: number | string): number =>
  typeof a === 'number' ? a - (b as number) : a.localeCompare(b as string, 'en', { numeric: true });

export function SortableTable<Item>(props: SortableTableProps<Item>): VNode {
  const { label, items, columns, sortedBy, isSelected, onSelect, onOpen } = props;
  const id = useId();
  const scroller = useRef<HTMLDivElement>(null);
  const order = useSignal({ title: sortedBy ?? columns[0].title, sign: sortedBy ? -1 : 1 });
  const { title, sign } = order.value;
  const sorted = useMemo(() => {
    const { value } = columns.find((column) => column.title === title) ?? columns[0];
    const keyed = items.map((item) => ({ item, key: value(item) }));
    return keyed.sort((a, b) => sign * compare(a.key, b.key)).map(({ item }) => item);
  }, [items, title, sign]);
  const largest = useMemo(
    () =>
      columns.map(({ hasBars, value }) =>
        hasBars ? items.reduce((most, item) => Math.max(most, Number(value(item))), 0) : 0,
      ),
    [items],
  );
  const { height, viewport, placed, reveal } = useVirtualRows(scroller, sorted.length);
  const active = sorted.findIndex(isSelected);
  const select = (row: number): void => {
    onSelect(sorted[row]);
    reveal(row);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key === 'Enter' && event.target === event.currentTarget && active >= 0) onOpen(sorted[active]);
    else
      onTreeKey(
        event,
        { count: sorted.length, active, itemAt: () => ({ depth: 0 }), select },
        Math.max(1, Math.floor(viewport / ROW_HEIGHT) - 1),
      );
  };
  return (
    <div
      role="grid"
      class="cost-table"
      tabIndex={0}
      aria-label={label}
      aria-rowcount={sorted.length + 1}
      aria-activedescendant={placed.some(({ row }) => row === active) ? `${id}-${active}` : undefined}
      style={{
        '--columns': columns.map(({ width }) => (width ? `minmax(0, ${width}px)` : 'minmax(70px, 1fr)')).join(' '),
      }}
      onKeyDown={onKeyDown}
    >
      <div role="row" class="heads" aria-rowindex={1}>
        {columns.map((column, n) => (
          <div
            key={column.title}
            role="columnheader"
            class={column.width ? 'number' : ''}
            aria-sort={column.title !== title ? undefined : sign > 0 ? 'ascending' : 'descending'}
          >
            <button
              type="button"
              title={column.hint ?? column.title}
              onClick={() => {
                order.value = {
                  title: column.title,
                  sign: column.title === title ? -sign : column.width && n > 0 ? -1 : 1,
                };
                scroller.current?.scrollTo(0, 0);
              }}
            >
              {column.title}
            </button>
          </div>
        ))}
      </div>
      <div role="rowgroup" class="body" ref={scroller} tabIndex={0}>
        <div class="rows" style={{ height: `${height}px` }}>
          {placed.map(({ row, top }) => (
            <div
              key={row}
              id={`${id}-${row}`}
              role="row"
              aria-rowindex={row + 2}
              aria-selected={row === active}
              style={{ top: `${top}px` }}
              onClick={() => select(row)}
              onDblClick={() => onOpen(sorted[row])}
            >
              {columns.map(({ title: key, width, text, value }, n) => (
                <div
                  key={key}
                  role="gridcell"
                  class={width ? 'number' : ''}
                  title={width ? undefined : text(sorted[row])}
                  style={{ '--share': `${largest[n] > 0 ? (100 * Number(value(sorted[row]))) / largest[n] : 0}%` }}
                >
                  {text(sorted[row])}
                </div>
              ))}
            </div>
          ))}
        </div>
      </div>
    </div>
  );
}
