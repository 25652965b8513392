import type { ComponentChildren, VNode } from 'preact';

/** More than this can't be told apart, so each bar then stands for the largest of several values. */
const MOST_BARS = 600;

interface BarsProps {
  values: (number | undefined)[];
  /** The value at the top. */
  top: number;
  /** How many values the width has room for. They are set to the right. */
  room?: number;
  /** The indices that get the warning's colour. */
  marked?: ReadonlySet<number>;
  /** In a box whose width counts values, and whose height is 1. */
  children?: ComponentChildren;
}

/** A bar for each value, stretched to its box. */
export function Bars({ values, top, room = values.length, marked, children }: BarsProps): VNode {
  const each = Math.ceil(room / MOST_BARS);
  const gap = room <= 150 ? 0.1 : 0;
  const paths = { plain: '', marked: '' };
  for (let first = 0; first < values.length; first += each) {
    const own = values.slice(first, first + each);
    const height = Math.min(1, own.reduce<number>((most, value) => Math.max(most, value ?? 0), 0) / (top || 1));
    const kind = own.some((_, n) => marked?.has(first + n)) ? 'marked' : 'plain';
    if (height > 0)
      paths[kind] += `M${room - values.length + first + gap} 1v${-Math.max(height, 0.02)}h${each - 2 * gap}V1z`;
  }
  return (
    <svg class="bars" viewBox={`0 0 ${room} 1`} preserveAspectRatio="none" aria-hidden="true">
      {children}
      <path d={paths.plain} />
      <path class="marked" d={paths.marked} />
    </svg>
  );
}
