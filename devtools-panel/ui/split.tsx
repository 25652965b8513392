import type { ComponentChild, VNode } from 'preact';
import { useRef } from 'preact/hooks';
import { preference } from '../model/preference.ts';
import { clamp } from '../model/work.ts';

interface SplitProps {
  /** The user's sizes are kept under this name. */
  id: string;
  label: string;
  direction: 'row' | 'column';
  /** The first pane's share at first, from 0 to 1. */
  share: number;
  children: [ComponentChild, ComponentChild];
}

const LEAST = 0.1;
const KEY_STEPS: Record<string, number> = {
  ArrowLeft: -0.03,
  ArrowUp: -0.03,
  ArrowRight: 0.03,
  ArrowDown: 0.03,
  Home: -1,
  End: 1,
};

/**
 * Two panes, and a divider for the pointer and the arrow keys. A double click puts it back. Without a second pane,
 * the first has all the room.
 */
export function Split({ id, label, direction, share: initial, children: [first, second] }: SplitProps): VNode {
  const box = useRef<HTMLDivElement>(null);
  const kept = preference<number>(`split.${id}.${direction}`, initial);
  const share = clamp(kept.value, LEAST, 1 - LEAST);
  const resize = (to: number): void => {
    kept.value = clamp(to, LEAST, 1 - LEAST);
  };
  return (
    <div class={`split split-${direction}`} ref={box}>
      <div class="pane" style={{ flex: `${share * 100} 1 0` }}>
        {first}
      </div>
      <hr
        class="splitter"
        hidden={!second}
        tabIndex={0}
        aria-label={label}
        aria-orientation={direction === 'row' ? 'vertical' : 'horizontal'}
        aria-valuenow={Math.round(share * 100)}
        onPointerDown={(event) => {
          event.preventDefault();
          event.currentTarget.setPointerCapture(event.pointerId);
        }}
        onPointerMove={({ currentTarget, pointerId, clientX, clientY }) => {
          if (!box.current || !currentTarget.hasPointerCapture(pointerId)) return;
          const { left, top, width, height } = box.current.getBoundingClientRect();
          resize(direction === 'row' ? (clientX - left) / width : (clientY - top) / height);
        }}
        onDblClick={() => resize(initial)}
        onKeyDown={(event) => {
          if (!KEY_STEPS[event.key]) return;
          event.preventDefault();
          resize(share + KEY_STEPS[event.key]);
        }}
      />
      <div class="pane" hidden={!second} style={{ flex: `${(1 - share) * 100} 1 0` }}>
        {second}
      </div>
    </div>
  );
}
