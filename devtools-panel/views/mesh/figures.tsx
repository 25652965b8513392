import type { VNode } from 'preact';
import { type DrawInspection, PRIMITIVE, ROW } from '../../../analysis/mesh/inspection.ts';
import { enumName } from '../../../core/api/enum-names.ts';
import { grouped } from '../../../core/text/numbers.ts';
import { useSession } from '../../ui/contexts.ts';

type Figure = [value: string | false, name: string, hint?: string];

export const primitiveNoun = ({ corners }: DrawInspection): string => ['point', 'line', 'triangle'][corners - 1];

/** The first place after `current` that has one of some bits, going round. */
function nextWith(flags: Uint8Array, bits: number, current = -1): number {
  const later = flags.findIndex((value, n) => n > current && (value & bits) !== 0);
  return later < 0 ? flags.findIndex((value) => (value & bits) !== 0) : later;
}

/** Brief figures leave out the bytes, which gives a small 3D view two lines more. */
export function Figures({ inspection, isBrief }: { inspection: DrawInspection; isBrief: boolean }): VNode {
  const { inspector } = useSession();
  const { figures, draw, rowFlags, primitiveFlags } = inspection;
  const nextRow = (bits: number) => (): void =>
    inspector.pickRow(nextWith(rowFlags, bits, inspector.selection.value.row));
  const nextPrimitive = (bits: number) => (): void =>
    inspector.pickPrimitive(nextWith(primitiveFlags, bits, inspector.selection.value.primitive));
  const saved = figures.bytesSavedByIndexing;
  const s = (count: number): string => (count === 1 ? '' : 's');
  const counts: Figure[] = [
    [grouped(figures.vertices), figures.vertices === 1 ? 'vertex' : 'vertices', 'In one instance'],
    [grouped(figures.uniqueVertices), 'unique'],
    [`${figures.reuse.toFixed(2)}×`, 'reuse', 'Vertices for each unique one'],
    [grouped(figures.primitives), primitiveNoun(inspection) + s(figures.primitives)],
  ];
  const bytes: Figure[] = [
    [grouped(figures.bytesPerVertex), 'bytes per vertex', 'What the program reads'],
    [figures.bytesPerInstance > 0 && grouped(figures.bytesPerInstance), 'per instance'],
    [draw.indexType !== null && grouped(Math.abs(saved)), `bytes ${saved < 0 ? 'lost' : 'saved'} by indexing`],
  ];
  const findable: [count: number, name: string, tone: string, find: () => void][] = [
    [figures.degenerate, 'degenerate', '', nextPrimitive(PRIMITIVE.degenerate)],
    [figures.outside, 'outside the clip volume', '', nextPrimitive(PRIMITIVE.outside)],
    [figures.restarts, `restart${s(figures.restarts)}`, '', nextRow(ROW.restart)],
    [figures.leftover, 'leftover', 'warning', nextRow(ROW.leftover)],
    [figures.outOfRange, 'out of range', 'error', nextRow(ROW.outOfRange | ROW.noIndex)],
    [figures.notFinite, 'not finite', 'error', nextRow(ROW.notFinite)],
  ];
  return (
    <ul class="mesh-figures" aria-label="Figures">
      <li class="token-enum">{enumName(draw.mode, 'mode')}</li>
      {findable.map(
        ([count, name, tone, find]) =>
          count > 0 && (
            <li key={name}>
              <button type="button" class={tone} title="Select the next one" onClick={find}>
                <b>{grouped(count)}</b> {name}
              </button>
            </li>
          ),
      )}
      {(isBrief ? counts : [...counts, ...bytes]).map(
        ([value, name, hint]) =>
          value && (
            <li key={name} title={hint}>
              <b>{value}</b> {name}
            </li>
          ),
      )}
      {!isBrief && figures.degenerate === 0 && inspection.corners > 1 && (
        <li>
          <b>0</b> degenerate
        </li>
      )}
    </ul>
  );
}
