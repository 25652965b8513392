import { argument } from '../../core/api/arguments.ts';
import type { Capture } from '../../core/format/capture.ts';
import { printable } from '../../core/text/printable.ts';

/** A frame, a pass, one of the page's groups, or an object. It holds at least one call. */
export interface Section {
  kind: 'frame' | 'pass' | 'group' | 'object';
  /** Safe to print. */
  name: string;
  /** The index of the section that holds it; -1 for a frame. */
  parent: number;
  /** 0 for a frame. */
  depth: number;
  first: number;
  last: number;
  draws: number;
  /** For a pass with a name, or a group that is a pass: where its draws go. */
  destination?: string;
}

export interface Outline {
  /** In the order in which they begin, each before those that it holds. */
  sections: Section[];
  /** By call: the index of its innermost section. */
  sectionOf: Int32Array;
}

/** A page that pushes a group in every frame and never pops it would otherwise nest without end. */
const MAX_GROUP_DEPTH = 16;

/** A group that outlasts a frame goes on in the next one, and a pop without a push is ignored. */
export function outlineOf(capture: Capture): Outline {
  const { tape, manifest } = capture;
  const sections: Section[] = [];
  const sectionOf = new Int32Array(capture.callCount);
  const groupNames: string[] = [];
  const open: number[] = [];
  let call = 0;
  let frame = 0;

  const begin = (kind: Section['kind'], name: string): void => {
    sections.push({ kind, name, parent: open.at(-1) ?? -1, depth: open.length, first: call, last: call, draws: 0 });
    open.push(sections.length - 1);
  };

  for (let position = tape.snapshotLength; position < tape.length; position++) {
    const { category, name } = tape.functionAt(position);
    if (category === 'event') {
      if (name === '@pushGroup') groupNames.push(printable(argument<string>(tape.recordAt(position), 'name')));
      if (name === '@popGroup') groupNames.pop();
      open.length = Math.min(open.length, groupNames.length + 1);
      continue;
    }
    for (; call >= manifest.frameEnds[frame]; frame++) open.length = 0;
    if (open.length === 0) begin('frame', `Frame ${frame}`);
    while (open.length <= Math.min(groupNames.length, MAX_GROUP_DEPTH)) begin('group', groupNames[open.length - 1]);
    for (const index of open) {
      sections[index].last = call;
      if (category === 'draw') sections[index].draws++;
    }
    sectionOf[call++] = open[open.length - 1];
  }
  return { sections, sectionOf };
}

/** The indices of the sections that hold a call, from its frame inwards. */
export function sectionsAround({ sections, sectionOf }: Outline, call: number): number[] {
  const around: number[] = [];
  for (let index = sectionOf[call] ?? -1; index >= 0; index = sections[index].parent) around.unshift(index);
  return around;
}

/**
 * The lines of a call list. A call is its index, and a section's heading is the complement (`~`) of its index.
 * With `matches`, only the calls that are 1 there are listed, under their headings.
 */
export function outlineRows(outline: Outline, collapsed: Pick<Set<number>, 'has'>, matches?: Uint8Array): Int32Array {
  const { sections, sectionOf } = outline;
  const rows = new Int32Array(sections.length + sectionOf.length);
  let count = 0;
  let newest = -1;
  /** The sections that have had no heading yet, from the innermost. */
  const beginning: number[] = [];
  for (let call = 0; call < sectionOf.length; call++) {
    if (matches && !matches[call]) continue;
    let hidden = false;
    for (let index = sectionOf[call]; index > newest; index = sections[index].parent) beginning.push(index);
    for (let index = beginning.pop(); index !== undefined; index = beginning.pop()) {
      newest = index;
      rows[count++] = ~index;
      hidden = collapsed.has(index);
      if (!hidden) continue;
      call = sections[index].last;
      beginning.length = 0;
    }
    if (!hidden) rows[count++] = call;
  }
  return rows.subarray(0, count);
}
