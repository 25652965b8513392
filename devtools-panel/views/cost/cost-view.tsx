import type { VNode } from 'preact';
import { useLayoutEffect, useMemo } from 'preact/hooks';
import type { Costs, Counts } from '../../../analysis/cost/cost.ts';
import type { CostLine } from '../../../analysis/cost/lines.ts';
import { paintLines, passLines, totalMilliseconds, totalsText } from '../../../analysis/cost/lines.ts';
import { type MemoryUse, memoryUseName, memoryUses } from '../../../analysis/cost/memory.ts';
import { methodText, SOFTWARE_WARNING, timingCaveats } from '../../../analysis/cost/timings.ts';
import { lastCanvasPaint } from '../../../analysis/images/paint-targets.ts';
import { byteSize, grouped, plural } from '../../../core/text/numbers.ts';
import type { Moment } from '../../model/state-follower.ts';
import { AtMoment } from '../../ui/at-moment.tsx';
import { Caveats } from '../../ui/caveats.tsx';
import { useSession } from '../../ui/contexts.ts';
import { Select, ToolButton } from '../../ui/controls.tsx';
import { Empty, Notice } from '../../ui/messages.tsx';
import { type Column, SortableTable } from './sortable-table.tsx';

const counted = (
  title: string,
  width: number,
  key: keyof Counts,
  hint: string,
  format = grouped,
): Column<CostLine> => ({
  title,
  width,
  hint,
  value: (line) => line[key],
  text: (line) => format(line[key]),
});

const FIGURES: Column<CostLine>[] = [
  {
    title: 'ms',
    hint: 'GPU time in milliseconds',
    width: 60,
    hasBars: true,
    value: ({ milliseconds = 0 }) => milliseconds,
    text: ({ milliseconds }) => milliseconds?.toFixed(3) ?? '…',
  },
  counted('Triangles', 76, 'triangles', 'Triangles of all instances'),
  counted('State', 54, 'stateChanges', 'Calls since the draw before that bind, change a setting or set a uniform'),
  counted('Uploads', 70, 'uploadedBytes', 'Bytes sent to buffers and textures since the draw before', byteSize),
];

function PaintTable({ costs, byPass }: { costs: Costs; byPass: boolean }): VNode {
  const session = useSession();
  const { capture, navigation, calls, cost } = session;
  const sources = { capture, outline: calls.outline, costs, timings: cost.timings.value };
  const lines = useMemo(() => (byPass ? passLines : paintLines)(sources), [costs, sources.timings]);
  const columns: Column<CostLine>[] = [
    { title: 'Call', width: 54, value: ({ first }) => first, text: ({ first }) => String(first) },
    { title: byPass ? 'Pass' : 'Draw', value: ({ name }) => name, text: ({ name }) => name },
    ...(byPass ? [counted('Draws', 58, 'draws', 'Draws in the pass')] : []),
    ...FIGURES,
  ];
  const call = navigation.call.value;
  if (lines.length === 0) return <Empty title="No draws">Capture a frame in which the page draws.</Empty>;
  return (
    <>
      <SortableTable
        label={byPass ? 'Cost by pass' : 'Cost by draw'}
        items={lines}
        columns={columns}
        isSelected={({ first, last }) => call >= first && call <= last}
        onSelect={({ last }) => {
          session.stepTo(last);
          calls.reveal(last);
        }}
        onOpen={({ last }) => navigation.follow({ call: last, view: 'shader' })}
      />
      <p class="footnote" role="status" aria-label="Totals">
        {totalsText(sources, sources.timings && totalMilliseconds(lines))}
      </p>
    </>
  );
}

const MEMORY_COLUMNS: Column<MemoryUse>[] = [
  { title: 'Object', value: memoryUseName, text: memoryUseName },
  { title: 'Holds', value: ({ summary }) => summary, text: ({ summary }) => summary },
  { title: 'Size', width: 90, hasBars: true, value: ({ bytes }) => bytes, text: ({ bytes }) => byteSize(bytes) },
];

function MemoryTable({ moment }: { moment: Moment }): VNode {
  const { navigation } = useSession();
  const uses = useMemo(() => memoryUses(moment.cursor, moment.context), [moment]);
  const total = uses.reduce((sum, { bytes }) => sum + bytes, 0);
  return (
    <>
      <SortableTable
        label="Memory by object"
        items={uses}
        columns={MEMORY_COLUMNS}
        sortedBy="Size"
        isSelected={({ ref }) => ref?.id === navigation.object.value}
        onSelect={({ ref }) => navigation.select({ object: ref?.id })}
        onOpen={({ ref }) => ref && navigation.follow({ view: 'objects', object: ref.id })}
      />
      <p class="footnote" role="status" aria-label="Totals">
        {byteSize(total)} ({plural(total, 'byte')}) at this call, going by the formats
      </p>
    </>
  );
}

export function CostView(): VNode {
  const { cost, paints } = useSession();
  const lastPaint = lastCanvasPaint(paints);
  useLayoutEffect(() => cost.start(), []);
  const [costs, timings, grouping] = [cost.counts.value, cost.timings.value, cost.grouping.value];
  const isTimed = grouping !== 'memory';
  const method = timings && methodText(timings);
  return (
    <>
      <div class="bar plain" aria-busy={cost.isTiming.value}>
        <Select
          label="What to list"
          value={grouping}
          options={[
            ['draws', 'By draw'],
            ['passes', 'By pass'],
            ['memory', 'Memory'],
          ]}
          onChange={(to) => {
            cost.grouping.value = to;
          }}
        />
        <span class="subject token-note" title={method}>
          {isTimed && (cost.isTiming.value ? 'Timing…' : method)}
        </span>
        {isTimed && (
          <ToolButton label="Time again" icon="reset" disabled={cost.isTiming.value} onClick={() => cost.time()} />
        )}
      </div>
      {isTimed && cost.failure.value && <Notice tone="error">{cost.failure.value}</Notice>}
      {isTimed && timings?.isSoftware && <Notice tone="warning">{SOFTWARE_WARNING}</Notice>}
      {isTimed && timings && lastPaint && <Caveats call={lastPaint.call} own={timingCaveats(timings)} />}
      {!isTimed ? (
        <AtMoment>{(moment) => <MemoryTable moment={moment} />}</AtMoment>
      ) : costs ? (
        <PaintTable key={grouping} costs={costs} byPass={grouping === 'passes'} />
      ) : (
        <Empty title="Counting…" />
      )}
    </>
  );
}
