import type { ReadonlySignal } from '@preact/signals';
import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import type { BufferChange, BufferReport, BufferTraffic } from '../../../analysis/buffers/buffer-report.ts';
import { type Layout, regionsOf } from '../../../analysis/buffers/layout.ts';
import { endOf, type Range } from '../../../analysis/buffers/ranges.ts';
import { clamp } from '../../model/work.ts';
import { attributeColor } from '../../ui/attribute-color.ts';

const WIDTH = 1000;
const LANE = 10;
const KEY_STEPS = 50;
const LANES = ['layout', 'draws', 'writes'];

/** Ranges that would be drawn alike are drawn once. */
function pathOf(ranges: Range[], byteLength: number, top: number, height: number): string {
  const x = (offset: number): number => clamp(Math.round((offset / byteLength) * WIDTH), 0, WIDTH);
  const boxes = new Set<string>();
  for (const range of ranges) {
    if (range.length <= 0 || range.offset >= byteLength) continue;
    const left = Math.min(WIDTH - 2, x(range.offset));
    boxes.add(`M${left} ${top}H${Math.max(left + 2, x(endOf(range)))}v${height}H${left}z`);
  }
  return [...boxes].join('');
}

const lanePath = (ranges: Range[], byteLength: number, lane: number): string =>
  pathOf(ranges, byteLength, lane * LANE + 1.5, LANE - 3);

function Window({ inView, byteLength }: { inView: ReadonlySignal<Range | undefined>; byteLength: number }): VNode {
  return <path class="window" d={pathOf(inView.value ? [inView.value] : [], byteLength, 0, LANES.length * LANE)} />;
}

interface OverviewProps {
  report: BufferReport;
  traffic: BufferTraffic;
  layout: Layout;
  change?: BufferChange | null;
  selected: Range[];
  inView: ReadonlySignal<Range | undefined>;
  /** The byte that the keys move on from. */
  offset: number;
  onPick(offset: number): void;
}

/** The whole buffer from left to right. The lists of writes and draws say the same in words. */
export function Overview({ report, traffic, layout, change, selected, inView, offset, onPick }: OverviewProps): VNode {
  const { byteLength, call, lastWrite } = report;
  const allReads = useMemo(() => lanePath(traffic.reads, byteLength, 1), [traffic, byteLength]);
  const ownReads = useMemo(() => traffic.reads.filter((read) => read.call === call), [traffic, call]);
  const written = useMemo(() => {
    const writes = traffic.writes.slice(0, lastWrite + 1);
    return lanePath(writes.slice(writes.findLastIndex(({ kind }) => kind === 'bufferData')), byteLength, 2);
  }, [traffic, lastWrite, byteLength]);
  const stripes = regionsOf(layout.fields, byteLength).flatMap((region) =>
    region.fields.map(({ location }, n) => {
      const height = (LANE - 2) / region.fields.length;
      return { color: location, path: pathOf([region], byteLength, 1 + n * height, height) };
    }),
  );
  const goTo = (to: number): void => onPick(clamp(to, 0, byteLength - 1));
  const move = (event: KeyboardEvent): void => {
    const step = Math.ceil(byteLength / KEY_STEPS);
    const to = { ArrowLeft: offset - step, ArrowRight: offset + step, Home: 0, End: byteLength }[event.key];
    if (to === undefined) return;
    event.preventDefault();
    event.stopPropagation();
    goTo(to);
  };
  const pick = ({ currentTarget, clientX }: PointerEvent): void => {
    const { left, width } = (currentTarget as Element).getBoundingClientRect();
    goTo(Math.floor(((clientX - left) / width) * byteLength));
  };
  return (
    <div class="overview">
      <div class="lanes" aria-hidden="true">
        {LANES.map((lane) => (
          <span key={lane}>{lane}</span>
        ))}
      </div>
      <div
        role="slider"
        tabIndex={0}
        aria-valuemax={byteLength - 1}
        aria-valuenow={Math.min(offset, byteLength - 1)}
        onKeyDown={move}
        aria-label="The whole buffer: its layout, the ranges of its draws, and its writes"
        onPointerDown={(event) => {
          event.currentTarget.setPointerCapture(event.pointerId);
          pick(event);
        }}
        onPointerMove={(event) => event.currentTarget.hasPointerCapture(event.pointerId) && pick(event)}
      >
        <svg aria-hidden="true" viewBox={`0 0 ${WIDTH} ${LANES.length * LANE}`} preserveAspectRatio="none">
          {[...stripes, { color: 0, path: lanePath(layout.blocks, byteLength, 0) }].map(({ color, path }, n) => (
            <path key={n} class="stripe" d={path} style={{ fill: attributeColor(color) }} />
          ))}
          <path class="others" d={allReads} />
          <path class="own" d={lanePath(ownReads, byteLength, 1)} />
          <path class="others" d={written} />
          <path class="changes" d={lanePath(change?.lengthBefore ? change.ranges : [], byteLength, 2)} />
          <path class="picked" d={pathOf(selected, byteLength, 0, LANES.length * LANE)} />
          <Window inView={inView} byteLength={byteLength} />
        </svg>
      </div>
    </div>
  );
}
