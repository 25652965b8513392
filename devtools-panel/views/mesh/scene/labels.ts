import type { Size } from '../../../ui/use-size.ts';

const DIGIT_WIDTH = 6;
const LINE_HEIGHT = 12;
const GAP = 4;
const CAPTION_WIDTH = 145;
const TOOLS_WIDTH = 48;
/** The axes take a square of this side at the bottom left. */
const AXES_SIDE = 54;
const MOST_IN_A_LABEL = 4;

export interface NumberedPoint {
  number: number;
  at: [x: number, y: number];
}

/** `x` and `y` are its top left corner. */
export interface Label {
  text: string;
  x: number;
  y: number;
  width: number;
}

const overlap = (a: Label, b: Label): boolean =>
  a.x < b.x + b.width + GAP && b.x < a.x + a.width + GAP && Math.abs(a.y - b.y) < LINE_HEIGHT;

/** Points that are close share a label. One that finds no free place is left out, so put first what matters most. */
export function placeLabels(points: NumberedPoint[], size: Size): Label[] {
  const groups: { at: [number, number]; numbers: Set<number> }[] = [];
  for (const { number, at } of points) {
    if (at[0] < 0 || at[0] > size.width || at[1] < 0 || at[1] > size.height) continue;
    const room = String(number).length * DIGIT_WIDTH;
    const near = groups.find(
      (group) => Math.abs(group.at[0] - at[0]) < room && Math.abs(group.at[1] - at[1]) < LINE_HEIGHT,
    );
    if (near) near.numbers.add(number);
    else groups.push({ at, numbers: new Set([number]) });
  }
  const reserved: Label[] = [
    { text: 'caption', x: 0, y: 5, width: CAPTION_WIDTH },
    { text: 'tools', x: size.width - TOOLS_WIDTH, y: 7, width: TOOLS_WIDTH },
  ];
  const labels: Label[] = [];
  const isFree = (label: Label): boolean =>
    label.x >= 0 &&
    label.x + label.width <= size.width &&
    label.y >= 0 &&
    label.y + LINE_HEIGHT <= size.height &&
    ![...reserved, ...labels].some((other) => overlap(label, other));
  const isOffAxes = ({ x, y }: Label): boolean => x >= AXES_SIDE || y + LINE_HEIGHT <= size.height - AXES_SIDE;
  for (const {
    at: [x, y],
    numbers,
  } of groups) {
    const text = [...numbers].slice(0, MOST_IN_A_LABEL).join(', ') + (numbers.size > MOST_IN_A_LABEL ? '…' : '');
    const width = text.length * DIGIT_WIDTH;
    const [left, right] = [x - GAP - width, x + GAP];
    // Away from the middle, where the mesh is.
    const sides = x < size.width / 2 ? [left, right] : [right, left];
    const free = sides
      .flatMap((side) => [y - LINE_HEIGHT, y + 1].map((top): Label => ({ text, width, x: side, y: top })))
      .filter(isFree);
    const label = free.find(isOffAxes) ?? (labels.length === 0 ? free[0] : undefined);
    if (label) labels.push(label);
  }
  return labels;
}
