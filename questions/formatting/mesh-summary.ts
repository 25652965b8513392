import { callText } from '../../analysis/calls/calls.ts';
import { type AttributeSlot, inputsOf, nameOfSlot } from '../../analysis/draws/draw-setup.ts';
import type { DrawInspection } from '../../analysis/mesh/inspection.ts';
import { objectName } from '../../analysis/mesh/problems.ts';
import { enumName } from '../../core/api/enum-names.ts';
import type { Capture } from '../../core/format/capture.ts';
import { grouped, plural } from '../../core/text/numbers.ts';
import { printable } from '../../core/text/printable.ts';
import { alignColumns } from './columns.ts';

const SUB_DRAWS_SHOWN = 10;

const listed = (...parts: (string | false)[]): string => parts.filter(Boolean).join(', ');
const ifAny = (counts: Record<string, number>): (string | false)[] =>
  Object.entries(counts).map(([what, count]) => count > 0 && `${grouped(count)} ${what}`);

function figureRows({ ask, draw, figures, corners }: DrawInspection): string[][] {
  const { vertices, uniqueVertices, reuse, restarts, leftover, front, back, culled, degenerate, outside } = figures;
  const { bytesPerVertex, bytesPerInstance, indexBytes, bytesSavedByIndexing: saved } = figures;
  const isIndexed = draw.indexType !== null;
  return Object.entries({
    Instance: draw.isInstanced ? `${ask.instance ?? 0}, of ${plural(figures.instances, 'instance')}` : '',
    Vertices: listed(
      grouped(vertices),
      `${grouped(uniqueVertices)} unique`,
      reuse > 1 && `each used ${Number(reuse.toFixed(2))} times`,
      restarts > 0 && plural(restarts, 'restart'),
      ...ifAny({ 'left over': leftover, 'out of range': figures.outOfRange, 'not finite': figures.notFinite }),
    ),
    [['Points', 'Lines', 'Triangles'][corners - 1]]: listed(
      grouped(figures.primitives),
      ...ifAny({ front, back, culled, degenerate, 'outside the clip volume': outside }),
    ),
    Bytes: listed(
      `${bytesPerVertex} a vertex`,
      bytesPerInstance > 0 && `${bytesPerInstance} an instance`,
      isIndexed &&
        `${grouped(indexBytes)} of indices, which ${saved < 0 ? 'cost' : 'save'} ${grouped(Math.abs(saved))}`,
    ),
  }).filter(([, text]) => text);
}

function sourceOf(capture: Capture, { enabled, pointer, divisor }: AttributeSlot): string {
  if (!enabled.value) return "the context's constant: the array is disabled";
  return listed(
    `${pointer.size} × ${enumName(pointer.type)}${pointer.integer ? ' as integers' : pointer.normalized ? ' normalized' : ''}`,
    pointer.buffer ? objectName(capture, pointer.buffer) : 'no buffer',
    `offset ${pointer.offset}`,
    `stride ${pointer.step}`,
    divisor.value > 0 && `divisor ${divisor.value}`,
  );
}

function inputLines(capture: Capture, { setup }: DrawInspection): string[] {
  const rows = inputsOf(setup).map((slot) => [
    `${slot.location}`,
    printable(nameOfSlot(slot)),
    sourceOf(capture, slot),
  ]);
  return rows.length ? alignColumns([['Location', 'Input', 'Reads'], ...rows], ['right', 'left', 'left']) : [];
}

function subDrawLines({ draw, spans }: DrawInspection): string[] {
  if (!draw.isMulti) return [];
  const head = ['Sub-draw', 'First row', draw.indexType === null ? 'First' : 'Offset', 'Count', 'Instances'];
  const rows = spans.slice(0, SUB_DRAWS_SHOWN).map(({ subDraw, firstRow }) => {
    const { start, count, instances } = draw.subDraws[subDraw];
    return [subDraw, firstRow, start, count, instances].map(String);
  });
  const lines = alignColumns(
    [head, ...rows],
    head.map(() => 'right'),
  );
  const hidden = spans.length - rows.length;
  return hidden ? [...lines, `${plural(hidden, 'more sub-draw')}. Choose one with --sub-draw.`] : lines;
}

export const problemLines = ({ problems }: DrawInspection): string[] =>
  problems.map(({ severity, message }) => `${severity === 'error' ? 'Error' : 'Note'}: ${message}`);

/** What stands above the vertex table, as paragraphs. */
export function summaryOf(capture: Capture, inspection: DrawInspection): string[][] {
  const { call } = inspection.ask;
  return [
    [`Call ${call}: ${callText(capture, call)}`],
    problemLines(inspection),
    alignColumns(figureRows(inspection), ['left', 'left']),
    inputLines(capture, inspection),
    subDrawLines(inspection),
  ];
}
