// biome-ignore-all lint/a11y/useSemanticElements: rows are placed by hand, which a table's own layout forbids.
// biome-ignore-all lint/a11y/useFocusableInteractive: the grid has the focus, and names its active row.
// biome-ignore-all lint/a11y/useKeyWithClickEvents: the grid takes the keys.

import type { VNode } from 'preact';
import { useId, useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import { inputsOf } from '../../../analysis/draws/draw-setup.ts';
import { type DrawInspection, ROW, type VertexRow } from '../../../analysis/mesh/inspection.ts';
import { baseOfSlot } from '../../../analysis/mesh/problems.ts';
import { rowMarks, type ValueColumn, valueColumns } from '../../../analysis/mesh/table/columns.ts';
import { firstIndex } from '../../../core/collections/first-index.ts';
import { shortestFloat32 } from '../../../core/text/numbers.ts';
import { printable } from '../../../core/text/printable.ts';
import { clamp } from '../../model/work.ts';
import { attributeColor } from '../../ui/attribute-color.ts';
import { useSession } from '../../ui/contexts.ts';
import { Empty } from '../../ui/messages.tsx';
import { useAnswer } from '../../ui/use-answer.ts';
import { ROW_HEIGHT, useVirtualRows } from '../../ui/use-virtual-rows.ts';

const PAGE = 64;
const toneOf = (flags: number): string =>
  flags & (ROW.noIndex | ROW.outOfRange | ROW.notFinite) ? 'error' : flags & ROW.leftover ? 'warning' : '';

interface Column extends ValueColumn {
  isFloat: boolean;
  /** An input's. */
  color?: string;
  /** The characters of its widest number so far. Columns only grow, so that they stand still while rows scroll. */
  digits: number;
}

function columnsOf(inspection: DrawInspection): Column[] {
  const inputs = inputsOf(inspection.setup);
  const bases = [...inputs.map(baseOfSlot), ...inspection.outputs.map(({ base }) => base)];
  return valueColumns(inspection).map((column, n) => ({
    ...column,
    isFloat: bases[n] === 'float',
    color: inputs[n] && attributeColor(inputs[n].location),
    digits: 2,
  }));
}

const textsOf = ({ valueIn, components, isFloat }: Column, row: VertexRow): string[] | undefined =>
  valueIn(row)
    ?.slice(0, components)
    .map((value) => String(isFloat ? shortestFloat32(value) : value));

const widthOf = ({ name, components, digits }: Column): string =>
  `${Math.max(name.length + 1, components * (digits + 1)) + 2}ch`;

/** A row for each index. Only those in view are decoded, and run through the shader. */
export function VertexTable({ inspection }: { inspection: DrawInspection }): VNode {
  const { inspector } = useSession();
  const { vertices, rowFlags, spans, figures, draw } = inspection;
  const id = useId();
  const scroller = useRef<HTMLDivElement>(null);
  // The heading lies over the first slot.
  const { height, viewport, placed: slots, reveal } = useVirtualRows(scroller, vertices.length + 1);
  const placed = slots.flatMap(({ row, top }) => (row > 0 ? [{ row: row - 1, top }] : []));
  const from = Math.floor((placed[0]?.row ?? 0) / PAGE) * PAGE;
  const count = (Math.ceil(placed.length / PAGE) + 1) * PAGE;
  const page = useAnswer(
    async (service) => ({ inspection, rows: await service.vertexRows(inspection.ask, from, count) }),
    [inspection, from, count],
  );
  const columns = useMemo(() => columnsOf(inspection), [inspection]);
  const known = useMemo(() => {
    const rows = page.value?.inspection === inspection ? page.value.rows : [];
    const decoded = rows.map((row) => ({ ...row, texts: columns.map((column) => textsOf(column, row)) }));
    for (const [n, column] of columns.entries()) {
      column.digits = Math.max(
        column.digits,
        ...decoded.flatMap(({ texts }) => texts[n]?.map(({ length }) => length) ?? []),
      );
    }
    return new Map(decoded.map((row) => [row.row, row]));
  }, [page.value, columns]);
  const { row: picked, primitive } = inspector.selection.value;
  const related = primitive === undefined ? [] : inspector.rowsOf(primitive);
  const active = picked ?? related[0];
  useLayoutEffect(() => {
    if (active === undefined || viewport === 0) return;
    reveal((picked ?? Math.max(...related)) + 1);
    reveal(picked ?? related.filter((row) => Math.max(...related) - row < 4).sort((a, b) => a - b)[0]);
  }, [picked, primitive, viewport > 0]);

  const onKeyDown = (event: KeyboardEvent): void => {
    const rows = Math.max(1, Math.floor(viewport / ROW_HEIGHT) - 2);
    const steps: Record<string, number | undefined> = {
      ArrowUp: -1,
      ArrowDown: 1,
      PageUp: -rows,
      PageDown: rows,
      Home: -Infinity,
      End: Infinity,
    };
    const step = steps[event.key];
    if (step === undefined || event.altKey) return;
    event.preventDefault();
    inspector.pickRow(clamp((active ?? -1) + step, 0, vertices.length - 1));
  };
  const hasMarks = figures.restarts + figures.outOfRange + figures.notFinite + figures.leftover > 0;
  const baseOf = (row: number): number =>
    draw.subDraws[spans[firstIndex(spans.length, (n) => spans[n].firstRow > row) - 1].subDraw].baseVertex;
  const hasBase = spans.some(({ subDraw }) => draw.subDraws[subDraw].baseVertex !== 0);
  const leading: [title: string, width: number][] = [
    ['Row', Math.max(3, String(vertices.length).length)],
    ...(spans.length > 1 ? [['Draw', 4] as [string, number]] : []),
    ...(hasBase ? [['Index + base', 15] as [string, number]] : []),
    [
      draw.indexType === null || hasBase ? 'Vertex' : 'Index',
      Math.max(6, ...placed.map(({ row }) => String(vertices[row]).length)) + (hasMarks ? 13 : 0),
    ],
  ];
  const template = [...leading.map(([, width]) => `${width + 2}ch`), ...columns.map(widthOf)].join(' ');

  return (
    <div
      ref={scroller}
      class="vertex-table"
      role="grid"
      tabIndex={0}
      aria-label="Vertices"
      aria-rowcount={vertices.length + 1}
      aria-busy={page.isBehind}
      aria-activedescendant={placed.some(({ row }) => row === active) ? `${id}-${active}` : undefined}
      style={{ '--columns': template }}
      onKeyDown={onKeyDown}
    >
      <div class="vertex-row heading" role="row">
        {leading.map(([title]) => (
          <span key={title} role="columnheader" class="leading">
            {title}
          </span>
        ))}
        {columns.map(({ name, color }, n) => (
          <span
            key={n}
            role="columnheader"
            class={color ? undefined : 'output'}
            style={{ color }}
            title={color ? 'An input' : 'An output of the vertex shader'}
          >
            {printable(name)}
          </span>
        ))}
      </div>
      {page.failure && <Empty title="The values could not be read">{page.failure}</Empty>}
      <div class="vertex-rows" role="rowgroup" style={{ height: `${height}px` }}>
        {placed.map(({ row, top }) => {
          const decoded = known.get(row);
          const [mark] = rowMarks(rowFlags[row]);
          const pick = (column: number): void =>
            inspector.pickRow(row, (column < 0 ? decoded?.indexBytes : decoded?.inputs[column]?.bytes) ?? undefined);
          return (
            <div
              key={row}
              id={`${id}-${row}`}
              role="row"
              class={`vertex-row ${toneOf(rowFlags[row])}`}
              aria-rowindex={row + 2}
              aria-selected={row === picked || (picked === undefined && related.includes(row))}
              data-related={related.includes(row) || undefined}
              style={{ top: `${top}px` }}
              onClick={({ target }) =>
                pick(Number((target as HTMLElement).closest<HTMLElement>('[data-column]')?.dataset.column ?? -1))
              }
            >
              <span role="gridcell" class="leading token-note">
                {row}
              </span>
              {spans.length > 1 && (
                <span role="gridcell" class="leading">
                  {decoded?.subDraw}
                </span>
              )}
              {hasBase && (
                <span role="gridcell" class="leading" title="The index in the buffer, and the draw's base vertex">
                  {!Number.isNaN(vertices[row]) && `${vertices[row] - baseOf(row)} + ${baseOf(row)}`}
                </span>
              )}
              <span role="gridcell" class="leading">
                {mark && <i class="mark">{mark} </i>}
                {Number.isNaN(vertices[row]) ? '' : vertices[row]}
              </span>
              {columns.map(({ digits }, n) => (
                <span key={n} role="gridcell" data-column={n}>
                  {decoded?.texts[n]?.map((text) => text.padStart(digits)).join(' ') ??
                    (decoded && decoded.vertex !== null && '–')}
                </span>
              ))}
            </div>
          );
        })}
      </div>
    </div>
  );
}
