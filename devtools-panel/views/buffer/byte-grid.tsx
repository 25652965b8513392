// biome-ignore-all lint/a11y/useSemanticElements lint/a11y/useFocusableInteractive: the rows are virtual, and the grid has the focus and the keys.
import type { Signal } from '@preact/signals';
import type { ComponentChildren, VNode } from 'preact';
import { useId, useLayoutEffect, useRef } from 'preact/hooks';
import type { BufferReport, BufferTraffic } from '../../../analysis/buffers/buffer-report.ts';
import { endOf, overlaps, type Range } from '../../../analysis/buffers/ranges.ts';
import { plural } from '../../../core/text/numbers.ts';
import type { Sheet } from '../../model/buffer/sheet.ts';
import { clamp } from '../../model/work.ts';
import { NumberBox } from '../../ui/controls.tsx';
import { Notice } from '../../ui/messages.tsx';
import { ROW_HEIGHT, useVirtualRows } from '../../ui/use-virtual-rows.ts';
import { ByteStatus } from './byte-status.tsx';
import { Heading, RowCells } from './grid-rows.tsx';
import { useBytes } from './use-bytes.ts';

/** A byte to bring into view: the cursor's, the first of what is selected, or the start of what a call reads or writes. */
export interface Target {
  offset: number;
  as: 'cursor' | 'selection' | 'start';
}

type Spot = ReturnType<Sheet['locate']>;

/** Where a key leads from a cell. It steps over headings. */
function spotAfter(
  { key, ctrlKey, metaKey }: KeyboardEvent,
  sheet: Sheet,
  { line, column }: Spot,
  page: number,
): Spot | undefined {
  const lastOf = (of: number): number => (sheet.lineAt(of).row?.cells.length ?? 0) - 1;
  const rowsOn = (distance: number, to = column): Spot => {
    let next = clamp(line + distance, 0, sheet.lines - 1);
    if (lastOf(next) < 0) next += Math.sign(distance);
    return { line: next, column: Math.min(to, lastOf(next)) };
  };
  const whole = ctrlKey || metaKey ? sheet.lines : 0;
  const moves: Record<string, (() => Spot) | undefined> = {
    ArrowLeft: () => (column === 0 && line > 0 ? rowsOn(-1, Infinity) : rowsOn(0, Math.max(0, column - 1))),
    ArrowRight: () => (column === lastOf(line) && line < sheet.lines - 1 ? rowsOn(1, 0) : rowsOn(0, column + 1)),
    ArrowUp: () => rowsOn(-1),
    ArrowDown: () => rowsOn(1),
    PageUp: () => rowsOn(-page),
    PageDown: () => rowsOn(page),
    Home: () => rowsOn(-whole, 0),
    End: () => rowsOn(whole, Infinity),
  };
  return moves[key]?.();
}

interface ByteGridProps {
  report: BufferReport;
  traffic: BufferTraffic;
  sheet: Sheet;
  selected: Range[];
  target?: Target;
  /** Told which bytes are in view. */
  inView: Signal<Range | undefined>;
  onPick(offset: number): void;
  /** For the end of the bar below the rows. */
  children: ComponentChildren;
}

export function ByteGrid({ report, traffic, sheet, selected, target, inView, onPick, children }: ByteGridProps): VNode {
  const id = useId();
  const scroller = useRef<HTMLDivElement>(null);
  const heading = useRef<HTMLDivElement>(null);
  const { height, viewport, placed, reveal } = useVirtualRows(scroller, sheet.lines);
  const lines = placed
    .filter(({ row }) => row < sheet.lines)
    .map(({ row, top }) => ({ line: row, top, ...sheet.lineAt(row) }));

  // Cells can share bytes, so the one that was picked is remembered, and not found again by its offset.
  const picked = useRef<Spot & { sheet: Sheet; offset: number }>(null);
  const isPicked = picked.current?.sheet === sheet && picked.current.offset === target?.offset;
  const spot = target && (isPicked ? (picked.current as Spot) : sheet.locate(target.offset));
  const wanted = target?.as === 'cursor' ? target.offset : undefined;
  const nearest = spot && sheet.lineAt(spot.line).row?.cells[spot.column];
  // No cell holds a byte past the end, or a table's padding, and its neighbour's value would be taken for its own.
  const cell =
    nearest && wanted !== undefined && overlaps(nearest, { offset: wanted, length: 1 }) ? nearest : undefined;
  const cursor = cell && spot;
  const pick = (to: Spot): void => {
    const offset = sheet.lineAt(to.line).row?.cells[to.column].offset ?? 0;
    picked.current = { ...to, sheet, offset };
    onPick(offset);
  };
  const cells = [...lines.flatMap(({ row }) => row?.cells ?? []), ...(cell ? [cell] : [])];
  const bytes = useBytes(report, [...cells, ...cells.flatMap(({ values }) => values)]);

  useLayoutEffect(() => {
    if (spot && viewport > 0) reveal(spot.line, target?.as === 'start');
  }, [target, spot?.line, viewport]);
  const hasCursor = lines.some(({ line }) => line === cursor?.line);
  useLayoutEffect(() => {
    const [box, element] = [scroller.current, document.getElementById(id)];
    if (!box || !element) return;
    const gutter = (element.parentElement?.firstElementChild as HTMLElement | undefined)?.offsetWidth ?? 0;
    box.scrollLeft = clamp(
      box.scrollLeft,
      element.offsetLeft + element.offsetWidth - box.clientWidth,
      element.offsetLeft - gutter,
    );
  }, [target, hasCursor]);

  const scrollTop = scroller.current?.scrollTop ?? 0;
  const shown = lines.filter(({ top }) => top + ROW_HEIGHT > scrollTop && top < scrollTop + viewport);
  const [first, last] = [shown.find(({ row }) => row)?.row, shown.findLast(({ row }) => row)?.row?.cells.at(-1)];
  useLayoutEffect(() => {
    inView.value = first && last && { offset: first.offset, length: endOf(last) - first.offset };
    return () => {
      inView.value = undefined;
    };
  }, [first?.offset, last?.offset]);

  const { section: topSection } = sheet.lineAt(Math.max(0, (shown[0]?.line ?? 0) - (shown[0]?.row ? 0 : 1)));
  return (
    <div class="view sheet" style={{ '--offset-width': `${Math.max(4, String(report.byteLength).length) + 1}ch` }}>
      {bytes.failure && <Notice tone="error">{bytes.failure}</Notice>}
      <div class="pinned" ref={heading}>
        <div class={`sheet-row heading ${topSection.isHex ? 'hex' : ''}`}>
          <Heading section={topSection} />
        </div>
      </div>
      <div
        ref={scroller}
        role="grid"
        class="byte-grid"
        tabIndex={0}
        aria-label="Bytes"
        aria-rowcount={sheet.lines}
        aria-busy={bytes.isBehind}
        aria-activedescendant={hasCursor ? id : undefined}
        onScroll={({ currentTarget }) =>
          heading.current?.style.setProperty('--scrolled', `${currentTarget.scrollLeft}px`)
        }
        onKeyDown={(event) => {
          const from = spot ?? sheet.locate(first?.offset ?? 0);
          const to = !event.altKey && spotAfter(event, sheet, from, Math.max(1, Math.floor(viewport / ROW_HEIGHT) - 1));
          if (!to) return;
          event.preventDefault();
          pick(cursor || !event.key.startsWith('Arrow') ? to : from);
        }}
      >
        <div class="sheet-rows" style={{ height: `${height}px` }}>
          {lines.map(({ line, top, section, row }) => (
            <div
              key={line}
              role="row"
              class={`sheet-row ${row ? '' : 'heading'} ${section.isHex ? 'hex' : ''}`}
              aria-rowindex={line + 1}
              style={{ top: `${top}px` }}
            >
              {row ? (
                <RowCells
                  {...{ section, row, bytes, selected }}
                  byteLength={report.byteLength}
                  cursor={line === cursor?.line ? { column: cursor.column, id } : undefined}
                  onPick={(column) => pick({ line, column })}
                />
              ) : (
                <span role="columnheader" class="whole">
                  <Heading section={section} />
                </span>
              )}
            </div>
          ))}
        </div>
      </div>
      <div class="bar byte-bar">
        <span class="figure">Byte</span>
        <NumberBox
          label="Go to byte"
          value={target?.offset ?? 0}
          min={0}
          max={report.byteLength - 1}
          digits={String(report.byteLength).length}
          onChange={onPick}
        />
        <span class="subject" role="status" aria-label="Picked byte">
          {cell && <ByteStatus cell={cell} bytes={bytes} report={report} traffic={traffic} />}
          {!cell &&
            wanted !== undefined &&
            (wanted < report.byteLength
              ? 'in no column of the table; Hex shows it'
              : `past the end: the buffer has ${plural(report.byteLength, 'byte')}`)}
        </span>
        {children}
      </div>
    </div>
  );
}
