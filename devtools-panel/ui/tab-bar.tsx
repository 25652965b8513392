import type { VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { Icon } from './icon.tsx';
import { useSize } from './use-size.ts';

interface Tab {
  id: string;
  title: string;
  hint?: string;
}

interface TabBarProps<Own extends Tab> {
  label: string;
  tabs: Own[];
  current: Own;
  onSelect(tab: Own): void;
}

const MENU_WIDTH = 24;

/** The first tabs that have room beside the current one. */
function overflowing(widths: number[], current: number, room: number): boolean[] {
  const fitsAll = widths.reduce((sum, width) => sum + width, 0) <= room;
  let left = room - MENU_WIDTH - widths[current];
  return widths.map((width, n) => {
    if (n !== current) left -= width;
    return !fitsAll && n !== current && left < 0;
  });
}

/** Tabs that have no room go to a menu. The arrow keys reach them all. */
export function TabBar<Own extends Tab>({ label, tabs, current: selected, onSelect }: TabBarProps<Own>): VNode {
  const current = tabs.indexOf(selected);
  const bar = useRef<HTMLDivElement>(null);
  const room = useSize(bar)?.width ?? Number.POSITIVE_INFINITY;
  const [widths, setWidths] = useState<number[]>([]);
  const buttons = (): HTMLElement[] => [...(bar.current?.querySelectorAll<HTMLElement>('[role=tab]') ?? [])];
  const wantsFocus = useRef(false);
  useLayoutEffect(() => setWidths(buttons().map((button) => button.getBoundingClientRect().width)), [room]);
  useLayoutEffect(() => {
    if (wantsFocus.current) buttons()[current].focus();
    wantsFocus.current = false;
  }, [current]);
  const isInMenu = overflowing(widths, current, room);
  const onKeyDown = (event: KeyboardEvent): void => {
    const moves: Record<string, number> = { ArrowLeft: current - 1, ArrowRight: current + 1, Home: 0, End: -1 };
    const tab = event.key in moves && tabs.at(moves[event.key] % tabs.length);
    if (!tab) return;
    event.preventDefault();
    wantsFocus.current = tab !== tabs[current];
    onSelect(tab);
  };
  return (
    <div class="tab-bar" ref={bar}>
      <div class="tabs" role="tablist" aria-label={label} onKeyDown={onKeyDown}>
        {tabs.map(({ id, title, hint }, n) => (
          <button
            key={id}
            id={`tab-${id}`}
            type="button"
            role="tab"
            title={hint}
            class={isInMenu[n] ? 'in-menu' : undefined}
            aria-selected={n === current}
            tabIndex={n === current ? 0 : -1}
            onClick={() => onSelect(tabs[n])}
          >
            {title}
          </button>
        ))}
      </div>
      {isInMenu.includes(true) && (
        <label class="tool-button more-tabs" title="More tabs">
          <Icon name="more" />
          <select
            aria-label="More tabs"
            value=""
            onChange={({ currentTarget }) => {
              wantsFocus.current = true;
              onSelect(tabs.find(({ id }) => id === currentTarget.value) ?? selected);
            }}
          >
            <option value="" hidden />
            {tabs
              .filter((_, n) => isInMenu[n])
              .map(({ id, title }) => (
                <option key={id} value={id}>
                  {title}
                </option>
              ))}
          </select>
        </label>
      )}
    </div>
  );
}
