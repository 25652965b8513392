import { useSignal } from '@preact/signals';
import type { ComponentChildren, VNode } from 'preact';
import type { BufferReport, BufferTraffic } from '../../../analysis/buffers/buffer-report.ts';
import type { BufferWrite } from '../../../analysis/buffers/history.ts';
import { endOf, type Range } from '../../../analysis/buffers/ranges.ts';
import { setAtText } from '../../../analysis/values/tree.ts';
import { firstIndex } from '../../../core/collections/first-index.ts';
import { grouped, plural } from '../../../core/text/numbers.ts';
import { printable } from '../../../core/text/printable.ts';
import { useSession } from '../../ui/contexts.ts';
import { Empty } from '../../ui/messages.tsx';
import { VirtualTree } from '../../ui/virtual-tree.tsx';

interface ListProps {
  report: BufferReport;
  traffic: BufferTraffic;
}

const rangeText = (range: Range): string =>
  range.length > 0 ? `bytes ${grouped(range.offset)}–${grouped(endOf(range) - 1)}` : 'no bytes';

interface RangeListProps<Entry> {
  label: string;
  report: BufferReport;
  entries: Entry[];
  describe(entry: Entry): ComponentChildren;
}

/** Calls in order, each with its bytes. Selecting one selects the call, and keeps the buffer. */
function RangeList<Entry extends Range & { call: number }>({
  label,
  report,
  entries,
  describe,
}: RangeListProps<Entry>): VNode {
  const { calls, navigation } = useSession();
  const call = navigation.call.value;
  const picked = useSignal(-1);
  const firstOf = (wanted: number): number => firstIndex(entries.length, (n) => entries[n].call >= wanted);
  const latest = entries[firstOf(call + 1) - 1];
  const active = entries[picked.value]?.call === call ? picked.value : latest ? firstOf(latest.call) : -1;
  const select = (row: number): void => {
    picked.value = row;
    const bytes = { buffer: report.buffer, offset: entries[row].offset, isKept: navigation.bytes.value?.isKept };
    navigation.select({ call: entries[row].call, bytes });
    calls.reveal(entries[row].call);
  };
  const share = (bytes: number): string => `${Math.min(100, (100 * bytes) / Math.max(1, report.byteLength))}%`;
  return (
    <VirtualTree
      label={label}
      tree={{ count: entries.length, active, itemAt: () => ({ depth: 0 }), select }}
      revealKey={active}
      renderRow={(row) => ({
        class: 'traffic',
        content: (
          <>
            <span class="line">
              <b>{setAtText(entries[row].call)}</b> <span class="token-number">{rangeText(entries[row])}</span>{' '}
              {describe(entries[row])}
            </span>
            <span class="extent">
              <span style={{ left: share(entries[row].offset), width: share(entries[row].length) }} />
            </span>
          </>
        ),
      })}
    />
  );
}

const writerOf = ({ kind }: BufferWrite): string => (kind === 'feedback' ? 'transform feedback' : kind);

export function WriteList({ report, traffic }: ListProps): VNode {
  const { capture } = useSession();
  if (traffic.writes.length === 0) return <Empty title="No call writes this buffer">It needs a bufferData.</Empty>;
  return (
    <RangeList
      label="Writes"
      report={report}
      entries={traffic.writes}
      describe={(write) =>
        write.call >= 0 && (
          <>
            {writerOf(write)}{' '}
            <span class="token-note">
              {plural(write.length, 'byte')}, frame {capture.frameOf(write.call)}
            </span>
          </>
        )
      }
    />
  );
}

export function DrawList({ report, traffic }: ListProps): VNode {
  const { reads, writes } = traffic;
  if (reads.length === 0)
    return <Empty title="No draw reads this buffer">The Wiring view shows what a draw does read.</Empty>;
  const sizeAt = (call: number): number =>
    writes[firstIndex(writes.length, (n) => writes[n].call > call) - 1]?.byteLength ?? 0;
  return (
    <RangeList
      label="Draws"
      report={report}
      entries={reads}
      describe={(read) => (
        <>
          {endOf(read) > sizeAt(read.call) && <span class="fault">past the end </span>}
          {!read.isExact && <span class="token-note">at most </span>}
          {read.subDraw !== undefined && `sub-draw ${read.subDraw}, `}
          {read.as} <span class="token-note">{printable(read.name)}</span>
        </>
      )}
    />
  );
}
