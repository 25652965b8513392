import type { FrameGraph } from './frame-graph.ts';

/** The line from one node down to all that it feeds, for a graph whose nodes stand one below the other. */
export interface Lane {
  from: number;
  /** In order. */
  to: { node: number; isOver: boolean }[];
  /** From 0, which is nearest to the nodes. Lines in one column never overlap. */
  column: number;
}

export function lanesOf({ nodes }: FrameGraph): Lane[] {
  const lanes = nodes.map((_, from): Lane => ({ from, to: [], column: 0 }));
  for (const [node, { inputs }] of nodes.entries()) {
    for (const input of inputs) {
      const { to } = lanes[input.node];
      const known = to.at(-1)?.node === node ? to.at(-1) : undefined;
      if (known) known.isOver &&= input.isOver;
      else to.push({ node, isOver: input.isOver });
    }
  }
  const used = lanes.filter(({ to }) => to.length > 0);
  const endOf = ({ to }: Lane): number => to[to.length - 1].node;
  // By their ends, and the shorter first, so that a line that spans others passes outside them.
  const freeFrom: number[] = [];
  for (const lane of used.toSorted((a, b) => endOf(a) - endOf(b) || b.from - a.from)) {
    const free = freeFrom.findIndex((row) => row <= lane.from);
    lane.column = free < 0 ? freeFrom.length : free;
    freeFrom[lane.column] = endOf(lane);
  }
  return used;
}
