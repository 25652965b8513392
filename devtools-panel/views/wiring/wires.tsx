import type { RefObject, VNode } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import { attributeColor } from '../../ui/attribute-color.ts';
import { useSize } from '../../ui/use-size.ts';
import type { Wire } from './wiring.ts';

const STUB = 14;
/** Wires meet a box at its first line. */
const PORT = 11;

function pathOf(diagram: HTMLElement, { from, to }: Wire): string {
  const origin = diagram.getBoundingClientRect();
  const portOf = (name: string, side: 'left' | 'right'): [number, number] => {
    const box = diagram.querySelector(`[data-box="${name}"]`)?.getBoundingClientRect() ?? origin;
    return [box[side] - origin.left, box.top + PORT - origin.top];
  };
  const [x, y] = portOf(from, 'right');
  if (!to) return `M${x} ${y}h${STUB}m0 -4l8 8m0 -8l-8 8`;
  const [endX, endY] = portOf(to, 'left');
  const bend = (endX - x) * 0.7;
  return `M${x} ${y}C${x + bend} ${y} ${endX - bend} ${endY} ${endX} ${endY}`;
}

/** Drawn over the diagram, from where its boxes have been laid out. The boxes say the same in words. */
export function Wires({ diagram, wires }: { diagram: RefObject<HTMLElement | null>; wires: Wire[] }): VNode {
  const size = useSize(diagram);
  const [drawn, setDrawn] = useState<(Wire & { path: string })[]>([]);
  useLayoutEffect(() => {
    setDrawn(wires.map((wire) => ({ ...wire, path: pathOf(diagram.current as HTMLElement, wire) })));
  }, [wires, size]);
  return (
    <svg class="wires" aria-hidden="true">
      {drawn.map(({ from, to, state, location, path }) => (
        <path
          key={`${from} ${to}`}
          class={`wire ${state}`}
          data-from={from}
          data-to={to}
          d={path}
          style={{ '--color': location === undefined ? undefined : attributeColor(location) }}
        />
      ))}
    </svg>
  );
}
