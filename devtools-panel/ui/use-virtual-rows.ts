import { elementScroll, observeElementOffset, observeElementRect, Virtualizer } from '@tanstack/virtual-core';
import type { RefObject } from 'preact';
import { useLayoutEffect, useReducer, useState } from 'preact/hooks';

export const ROW_HEIGHT = 20;
/** Browsers cut an element off at 17 to 33 million device pixels. This many rows fit at four device pixels to one. */
const MAX_SLOTS = 200_000;

export interface VirtualRows {
  height: number;
  viewport: number;
  /** The rows to render, and where. */
  placed: { row: number; top: number }[];
  /** Scrolls a row into view: as little as will do, or to the middle when it is far off, or else to the top. */
  reveal(row: number, toTop?: boolean): void;
}

/**
 * A list that is too long for one element gets fewer slots than rows. Which row a slot shows then shifts as the list
 * scrolls, so that the scroll bar still spans it all.
 */
export function useVirtualRows(scroller: RefObject<HTMLElement | null>, count: number): VirtualRows {
  const [, render] = useReducer<number, void>((renders) => renders + 1, 0);
  const slots = Math.min(count, MAX_SLOTS);
  const options = {
    count: slots,
    overscan: 8,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_HEIGHT,
    scrollToFn: elementScroll,
    observeElementRect,
    observeElementOffset,
    onChange: () => render(),
  };
  const [virtualizer] = useState(() => new Virtualizer<HTMLElement, HTMLElement>(options));
  virtualizer.setOptions(options);
  useLayoutEffect(() => virtualizer._didMount(), [virtualizer]);
  useLayoutEffect(() => virtualizer._willUpdate());

  const height = slots * ROW_HEIGHT;
  const viewport = virtualizer.scrollRect?.height ?? 0;
  /** How many pixels of rows pass for one pixel of scrolling. */
  const speed = count > slots ? (count * ROW_HEIGHT - viewport) / (height - viewport) : 1;
  const shiftAt = (offset: number): number =>
    Math.min(count - slots, Math.round((Math.max(0, offset) * (speed - 1)) / ROW_HEIGHT));

  useLayoutEffect(() => {
    const element = scroller.current;
    if (!element || speed === 1) return;
    // At its own speed the wheel would jump over rows.
    let owed = 0;
    const onWheel = (event: WheelEvent): void => {
      if (event.ctrlKey || event.shiftKey || Math.abs(event.deltaX) > Math.abs(event.deltaY)) return;
      event.preventDefault();
      owed += (event.deltaY * [1, ROW_HEIGHT, element.clientHeight][event.deltaMode]) / speed;
      element.scrollTop += Math.trunc(owed);
      owed %= 1;
    };
    const listening = new AbortController();
    element.addEventListener('wheel', onWheel, { passive: false, signal: listening.signal });
    element.addEventListener('scroll', () => render(), { signal: listening.signal });
    return () => listening.abort();
  }, [scroller, speed]);

  const shift = shiftAt(virtualizer.scrollOffset ?? 0);
  return {
    height,
    viewport,
    placed: virtualizer.getVirtualItems().map(({ index, start }) => ({ row: index + shift, top: start })),
    reveal(row, toTop) {
      const element = scroller.current;
      if (!element) return;
      const room = element.clientHeight - ROW_HEIGHT;
      const y = (row - shiftAt(element.scrollTop)) * ROW_HEIGHT - element.scrollTop;
      if (y >= 0 && y <= room) return;
      const margin = speed === 1 ? 0 : ROW_HEIGHT + speed;
      const isNear = y > -3 * ROW_HEIGHT && y < room + 3 * ROW_HEIGHT;
      const wanted = toTop ? margin : isNear ? (y < 0 ? margin : room - margin) : room / 2;
      element.scrollTop = (row * ROW_HEIGHT - wanted) / speed;
    },
  };
}
