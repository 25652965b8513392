import { useSignal } from '@preact/signals';
import type { VNode } from 'preact';
import { refText } from '../../analysis/values/tokens.ts';
import type { LiveObject } from '../../control/recorder-control.ts';
import { OBJECT_KINDS, type ObjectKind } from '../../core/api/table/kinds.ts';
import { grouped } from '../../core/text/numbers.ts';
import { printable } from '../../core/text/printable.ts';
import { KIND_TITLES } from './names.ts';
import type { TreeRows } from './tree.tsx';
import { type RenderedRow, VirtualTree } from './virtual-tree.tsx';

interface ObjectListProps {
  label: string;
  objects: LiveObject[];
  /** How many there are of each kind, where `objects` holds only some. */
  counts?: Partial<Record<ObjectKind, number>>;
  selected?: number;
  onSelect(id: number): void;
}

type Line = { kind: ObjectKind; object?: LiveObject; listed: number };

/** Objects under a heading for each kind, for a live page and for a capture. */
export function ObjectList({ label, objects, counts, selected, onSelect }: ObjectListProps): VNode {
  const folded = useSignal<ObjectKind[]>([]);
  const picked = useSignal<{ kind: ObjectKind; selected?: number } | undefined>(undefined);
  const pickedKind = picked.value?.selected === selected ? picked.value?.kind : undefined;
  const lines = OBJECT_KINDS.flatMap((kind): Line[] => {
    const own = objects.filter((object) => object.kind === kind);
    if (own.length === 0 && !counts?.[kind]) return [];
    const shown = folded.value.includes(kind) ? [] : own;
    return [undefined, ...shown].map((object) => ({ kind, object, listed: own.length }));
  });
  const tree: TreeRows = {
    count: lines.length,
    active: lines.findIndex(({ kind, object }) =>
      pickedKind ? kind === pickedKind : object && object.id === selected,
    ),
    itemAt: (row) =>
      lines[row].object ? { depth: 1 } : { depth: 0, expanded: !folded.value.includes(lines[row].kind) },
    select(row) {
      const { kind, object } = lines[row];
      picked.value = object ? undefined : { kind, selected };
      if (object) onSelect(object.id);
    },
    setExpanded(row, expanded) {
      const { kind } = lines[row];
      folded.value = expanded ? folded.value.filter((other) => other !== kind) : [...folded.value, kind];
    },
  };

  const renderRow = (row: number): RenderedRow => {
    const { kind, object, listed } = lines[row];
    const total = counts?.[kind] ?? listed;
    const count = total > listed ? `${grouped(total)}, the newest ${grouped(listed)} listed` : grouped(total);
    const [name, remark] = object ? [refText(object), printable(object.summary)] : [KIND_TITLES[kind], count];
    return {
      class: object ? 'object' : 'section',
      content: (
        <span class="line" title={object && `${name} ${remark}`}>
          <span class="name">{name}</span> <span class="token-note">{remark}</span>
        </span>
      ),
    };
  };
  return <VirtualTree label={label} tree={tree} revealKey={pickedKind ?? selected} renderRow={renderRow} />;
}
