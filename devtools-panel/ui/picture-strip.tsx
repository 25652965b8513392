import { useSignal } from '@preact/signals';
import type { VNode } from 'preact';
import { useId, useLayoutEffect, useRef } from 'preact/hooks';
import type { ImageRef } from '../../core/state/image-ref.ts';
import { clamp } from '../model/work.ts';
import { Thumbnail } from './thumbnail.tsx';
import { useSize } from './use-size.ts';

const STOP_WIDTH = 68;

export interface StripPicture {
  image?: ImageRef;
  call: number;
  title: string;
  label: string;
  mark?: 'slow' | 'odd';
}

interface PictureStripProps {
  label: string;
  count: number;
  current: number;
  pictureAt(n: number): StripPicture;
  onVisit(n: number): void;
}

/** The keys that move along a row, and where each leads. */
export function onRowKey(event: KeyboardEvent, current: number, count: number, visit: (n: number) => void): void {
  const to = { ArrowLeft: current - 1, ArrowRight: current + 1, Home: 0, End: count }[event.key];
  if (to === undefined || event.altKey) return;
  event.preventDefault();
  visit(clamp(to, 0, count - 1));
}

/** A row of thumbnails, of which only those in view are made. */
export function PictureStrip({ label, count, current, pictureAt, onVisit }: PictureStripProps): VNode {
  const box = useRef<HTMLDivElement>(null);
  const id = useId();
  const scrolled = useSignal(0);
  const { width = 0 } = useSize(box) ?? {};
  useLayoutEffect(() => {
    const element = box.current as HTMLElement;
    // The neighbours stay in view too, where there is room.
    const margin = width > 3 * STOP_WIDTH ? STOP_WIDTH : 0;
    const [least, most] = [(current + 1) * STOP_WIDTH - width + margin, current * STOP_WIDTH - margin];
    element.scrollLeft = clamp(element.scrollLeft, least, most);
  }, [current, width]);
  const from = Math.floor(scrolled.value / STOP_WIDTH);
  const drawn = new Set([...Array.from({ length: width / STOP_WIDTH + 2 }, (_, n) => from + n), current]);
  const option = (n: number): VNode => {
    const { image, call, title, label, mark } = pictureAt(n);
    return (
      // biome-ignore lint/a11y/useKeyWithClickEvents: the list takes the keys.
      <div
        key={n}
        id={`${id}-${n}`}
        role="option"
        class={mark}
        tabIndex={-1}
        aria-selected={n === current}
        aria-label={title}
        title={title}
        style={{ left: `${n * STOP_WIDTH}px`, width: `${STOP_WIDTH}px` }}
        onClick={() => onVisit(n)}
      >
        <Thumbnail image={image} call={call} />
        <span class="stop-name">{label}</span>
      </div>
    );
  };
  return (
    <div
      ref={box}
      class="frame-strip"
      role="listbox"
      aria-label={label}
      aria-orientation="horizontal"
      aria-activedescendant={`${id}-${current}`}
      tabIndex={0}
      onScroll={({ currentTarget }) => {
        scrolled.value = currentTarget.scrollLeft;
      }}
      onKeyDown={(event) => onRowKey(event, current, count, onVisit)}
    >
      <div class="stops" style={{ width: `${count * STOP_WIDTH}px` }}>
        {[...drawn]
          .filter((n) => n < count)
          .sort((a, b) => a - b)
          .map(option)}
      </div>
    </div>
  );
}
