import type { VNode } from 'preact';
import { useLayoutEffect, useMemo } from 'preact/hooks';
import { type Costs, type Counts, type PaintCost, passCosts } from '../../../analysis/cost/cost.ts';
import { type MemoryUse, memoryUses } from '../../../analysis/cost/memory.ts';
import { refText } from '../../../analysis/values/tokens.ts';
import { byteSize, grouped, plural } from '../../../core/text/numbers.ts';
import { printable } from '../../../core/text/printable.ts';
import type { Moment } from '../../model/state-follower.ts';
import { AtMoment } from '../../ui/at-moment.tsx';
import { useSession } from '../../ui/contexts.ts';
import { Select, ToolButton } from '../../ui/controls.tsx';
import { Empty, Notice } from '../../ui/messages.tsx';
import { type Column, SortableTable } from './sortable-table.tsx';

/** A draw, or a pass. */
interface Line extends Counts {
  first: PaintCost;
  last: number;
  milliseconds?: number;
}

const counted = (title: string, width: number, key: keyof Counts, hint: string, format = grouped): Column<Line> => ({
  title,
  width,
  hint,
  value: (line) => line[key],
  text: (line) => format(line[key]),
});

const FIGURES: Column<Line>[] = [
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
  const times = cost.timings.value?.milliseconds;
  const { sections, sectionOf } = calls.outline;
  const lines = useMemo(() => {
    const runs = byPass
      ? passCosts(costs.paints, sectionOf)
      : costs.paints.map((paint) => ({ ...paint, paints: [paint] }));
    return runs.map(
      ({ paints, ...counts }): Line => ({
        ...counts,
        first: paints[0],
        last: paints[paints.length - 1].call,
        milliseconds: times && paints.reduce((sum, { call }) => sum + (times.get(call) ?? 0), 0),
      }),
    );
  }, [costs, times]);
  const objectText = (id: number, otherwise: string): string => {
    const ref = capture.ref(id);
    return ref ? refText(ref) : otherwise;
  };
  const nameOf = ({ first: { call, program, framebuffer } }: Line): string => {
    const section = sections[sectionOf[call]];
    const group = section?.kind === 'group' ? `${section.name}: ` : '';
    if (byPass) return group + objectText(framebuffer, 'Canvas');
    return `${group}${capture.tape.functionAt(capture.positionOf(call)).name} ${objectText(program, '')}`.trim();
  };
  const columns: Column<Line>[] = [
    { title: 'Call', width: 54, value: ({ first }) => first.call, text: ({ first }) => String(first.call) },
    { title: byPass ? 'Pass' : 'Draw', value: nameOf, text: nameOf },
    ...(byPass ? [counted('Draws', 58, 'draws', 'Draws in the pass')] : []),
    ...FIGURES,
  ];
  const call = navigation.call.value;
  if (lines.length === 0) return <Empty title="No draws">Capture a frame in which the page draws.</Empty>;
  const { draws, triangles, stateChanges, uploadedBytes } = costs.total;
  const time = times && lines.reduce((sum, { milliseconds = 0 }) => sum + milliseconds, 0);
  return (
    <>
      <SortableTable
        label={byPass ? 'Cost by pass' : 'Cost by draw'}
        items={lines}
        columns={columns}
        isSelected={({ first, last }) => call >= first.call && call <= last}
        onSelect={({ last }) => {
          session.stepTo(last);
          calls.reveal(last);
        }}
        onOpen={({ last }) => navigation.follow({ call: last, view: 'shader' })}
      />
      <p class="footnote" role="status" aria-label="Totals">
        {plural(capture.frameCount, 'frame')}: {plural(draws, 'draw')}, {plural(triangles, 'triangle')},{' '}
        {plural(stateChanges, 'state change')}, {byteSize(uploadedBytes)} uploaded
        {time !== undefined && `, ${time.toFixed(2)} ms`}
      </p>
    </>
  );
}

const objectName = ({ ref }: MemoryUse): string => (ref ? refText(ref) : 'Canvas');
const MEMORY_COLUMNS: Column<MemoryUse>[] = [
  { title: 'Object', value: objectName, text: objectName },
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
  const { cost } = useSession();
  useLayoutEffect(() => cost.start(), []);
  const [costs, timings, grouping] = [cost.counts.value, cost.timings.value, cost.grouping.value];
  const isTimed = grouping !== 'memory';
  const method =
    timings &&
    `${timings.method === 'queries' ? 'Timer queries' : 'No timer queries: each call was waited for'}, on ${printable(timings.renderer)}`;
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
      {isTimed && timings?.isSoftware && (
        <Notice tone="warning">The renderer is software, so these times are not a GPU's.</Notice>
      )}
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
