import { useSignal } from '@preact/signals';
import type { VNode } from 'preact';
import { useLayoutEffect, useMemo } from 'preact/hooks';
import type { BufferChange, BufferReport, BufferTraffic } from '../../../analysis/buffers/buffer-report.ts';
import type { Field, Layout } from '../../../analysis/buffers/layout.ts';
import type { Range } from '../../../analysis/buffers/ranges.ts';
import { sheetOf } from '../../model/buffer/sections.ts';
import { parseLayout } from '../../model/buffer/typed-layout.ts';
import type { Place } from '../../model/navigation.ts';
import { messageOf } from '../../model/work.ts';
import { useSession } from '../../ui/contexts.ts';
import { Empty } from '../../ui/messages.tsx';
import { CallLink } from '../../ui/tokens.tsx';
import { useAnswer } from '../../ui/use-answer.ts';
import { useKept } from '../../ui/use-kept.ts';
import { ByteGrid, type Target } from './byte-grid.tsx';
import { BufferFacts } from './facts.tsx';
import { LayoutEditor, LayoutSummary } from './layout-editor.tsx';
import { Overview } from './overview.tsx';
import { useBufferSettings } from './settings.ts';
import { DrawList, WriteList } from './traffic-lists.tsx';

function readTyped(text: string | undefined): { fields?: Field[]; failure?: string } {
  try {
    return text?.trim() ? { fields: parseLayout(text) } : {};
  } catch (error) {
    return { failure: messageOf(error) };
  }
}

/** Where the selected call's own bytes begin: what it wrote, or else what it reads. */
function startOfCall({ call, lastWrite, layout, source }: BufferReport, { writes }: BufferTraffic): number | undefined {
  if (writes[lastWrite]?.call === call) return writes[lastWrite].offset;
  if (source.kind !== 'draw' || source.call !== call) return undefined;
  const read = [
    ...layout.fields.flatMap((field) => field.read?.[0] ?? []),
    ...layout.blocks.filter(({ isRead }) => isRead),
  ];
  return read.length > 0 ? Math.min(...read.map(({ offset }) => offset)) : undefined;
}

function NoBytes({ report, traffic }: { report: BufferReport; traffic: BufferTraffic }): VNode {
  const next = traffic.writes.find(({ call, byteLength }) => call > report.call && byteLength > 0);
  return (
    <Empty title="It has no bytes at this call">
      {next ? (
        <>
          It gets some at <CallLink call={next.call} />.
        </>
      ) : (
        'No later call gives it any. It needs a bufferData with a typed array or a size.'
      )}
    </Empty>
  );
}

interface ContentsProps {
  report: BufferReport;
  traffic: BufferTraffic;
  change?: BufferChange | null;
}

function Contents({ report, traffic, change }: ContentsProps): VNode {
  const { inspector, navigation } = useSession();
  const { form, list, typedLayouts } = useBufferSettings();
  const { buffer, byteLength } = report;
  const text = typedLayouts.value.get(buffer);
  const typed = useMemo(() => readTyped(text), [text]);
  const layout = useMemo(
    (): Layout => (typed.fields ? { fields: typed.fields, blocks: [] } : report.layout),
    [typed, report],
  );
  const sheet = useMemo(() => sheetOf(layout, byteLength, form.value), [layout, byteLength, form.value]);
  const inView = useSignal<Range | undefined>(undefined);

  const target = useSignal<Target | undefined>(undefined);
  const aim = (offset: number | undefined, as: Target['as']): void => {
    if (offset !== undefined) target.value = { offset, as };
  };
  const [link, { byte }] = [navigation.bytes.value, inspector.selection.value];
  const selected = inspector.selectedBytes.value.filter((range) => range.buffer === buffer);
  const isLinked = link?.offset !== undefined && !link.isKept;
  // The later of these wins.
  useLayoutEffect(() => aim(isLinked ? undefined : startOfCall(report, traffic), 'start'), [report.call]);
  useLayoutEffect(() => {
    if (byte?.buffer === buffer) aim(byte.offset, 'cursor');
    else aim(selected[0]?.offset, 'selection');
  }, [byte, selected[0]?.offset]);
  // A link picks its byte once, so that what the user selects afterwards still counts when this view comes back.
  const followed = useKept<Place['bytes']>('followed byte link', undefined);
  useLayoutEffect(() => {
    if (link?.offset === undefined || link === followed.peek()) return;
    followed.value = link;
    aim(link.offset, 'cursor');
    inspector.pickByte(buffer, link.offset);
  }, [link]);
  // A byte can be picked before the draw's vertices have come.
  useLayoutEffect(() => {
    if (byte && inspector.selection.value.row === undefined) inspector.pickByte(byte.buffer, byte.offset);
  }, [inspector.inspection.value]);
  const goTo = (offset: number): void => {
    list.value = undefined;
    aim(offset, 'cursor');
    inspector.pickByte(buffer, offset);
  };

  const body = (): VNode => {
    if (list.value === 'writes') return <WriteList report={report} traffic={traffic} />;
    if (list.value === 'draws') return <DrawList report={report} traffic={traffic} />;
    if (sheet.lines === 0) return <NoBytes report={report} traffic={traffic} />;
    return (
      <>
        {text !== undefined && <LayoutEditor buffer={buffer} text={text} failure={typed.failure} />}
        <ByteGrid {...{ report, traffic, sheet, selected, inView }} target={target.value} onPick={goTo}>
          <LayoutSummary report={report} isTyped={typed.fields !== undefined} />
        </ByteGrid>
      </>
    );
  };
  return (
    <>
      <BufferFacts report={report} traffic={traffic} change={change} onShow={goTo} />
      {byteLength > 0 && (
        <Overview
          {...{ report, traffic, layout, change, selected, inView }}
          offset={target.value?.offset ?? 0}
          onPick={goTo}
        />
      )}
      {body()}
    </>
  );
}

/** One buffer just after a call. Give it the buffer as its key. */
export function BufferDetails({ buffer, call }: { buffer: number; call: number }): VNode {
  const traffic = useAnswer((service) => service.bufferTraffic(buffer), [buffer]);
  const report = useAnswer((service) => service.bufferReport(buffer, call), [buffer, call]);
  const change = useAnswer((service) => service.bufferChange(buffer, call), [buffer, report.value?.lastWrite]);
  const failure = traffic.failure ?? report.failure;
  return (
    <div class="view moment" aria-busy={traffic.isBehind || report.isBehind || change.isBehind}>
      {failure ? (
        <Empty title="The buffer could not be read">{failure} Choose another buffer or call.</Empty>
      ) : traffic.value && report.value ? (
        <Contents report={report.value} traffic={traffic.value} change={change.isBehind ? undefined : change.value} />
      ) : (
        <Empty title="Reading the buffer…" />
      )}
    </div>
  );
}
