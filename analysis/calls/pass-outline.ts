import type { Capture } from '../../core/format/capture.ts';
import { type Outline, type Section, sectionsAround } from './outline.ts';
import { destinationOf, type Pass, passTitle } from './passes.ts';

/** The sections that hold paints of more than one pass. */
function mixedSections(outline: Outline, passes: Pass[]): Set<number> {
  const { sectionOf } = outline;
  const firstPass = new Map<number, Pass>();
  const mixed = new Set<number>();
  for (const pass of passes) {
    const onePerSection = pass.paints.filter(({ call }, n) => sectionOf[call] !== sectionOf[pass.paints[n - 1]?.call]);
    for (const index of onePerSection.flatMap(({ call }) => sectionsAround(outline, call))) {
      if (!firstPass.has(index)) firstPass.set(index, pass);
      else if (firstPass.get(index) !== pass) mixed.add(index);
    }
  }
  return mixed;
}

/** Sorts sections that nest, and links them. Of two with the same calls, the earlier holds the later. */
function nested(unsorted: Section[], callCount: number): Outline {
  const sections = unsorted.toSorted((a, b) => a.first - b.first || b.last - a.last || a.depth - b.depth);
  const sectionOf = new Int32Array(callCount);
  const open: number[] = [];
  for (const [index, section] of sections.entries()) {
    while (open.length > 0 && sections[open[open.length - 1]].last < section.first) open.pop();
    sections[index] = { ...section, parent: open.at(-1) ?? -1, depth: open.length };
    sectionOf.fill(index, section.first, section.last + 1);
    open.push(index);
  }
  return { sections, sectionOf };
}

/**
 * Adds a heading for each pass, wherever a frame or a group holds several. It never splits a group, and a group that
 * holds all of a pass's paints is that pass's heading already.
 */
export function withPasses(capture: Capture, outline: Outline, passes: Pass[]): Outline {
  const mixed = mixedSections(outline, passes);
  if (mixed.size === 0) return outline;
  const sections = outline.sections.map((section) => ({ ...section }));
  const hostOf = (call: number): number => sectionsAround(outline, call).findLast((index) => mixed.has(index)) ?? -1;
  for (const pass of passes) {
    const destination = destinationOf(capture, pass.paints[0]);
    const byHost = new Map<number, Pass['paints']>();
    for (const paint of pass.paints) {
      const host = hostOf(paint.call);
      if (!byHost.has(host)) byHost.set(host, []);
      byHost.get(host)?.push(paint);
    }
    for (const [index, paints] of byHost) {
      const host = sections[index];
      if (!host) continue;
      const groupAt = (call: number): Section | undefined => sections[sectionsAround(outline, call)[host.depth + 1]];
      const [opening, closing] = [groupAt(paints[0].call), groupAt(paints[paints.length - 1].call)];
      if (opening && opening === closing) {
        opening.destination = destination;
        continue;
      }
      const [from, to] = [Math.max(pass.first, host.first), Math.min(pass.last, host.last)];
      const [before, after] = [groupAt(from), groupAt(to)];
      sections.push({
        kind: 'pass',
        name: passTitle(capture, pass),
        ...(pass.name && { destination }),
        parent: index,
        // Between its host and the host's groups, until `nested` counts again.
        depth: host.depth + 0.5,
        first: !before ? from : before === opening ? before.first : before.last + 1,
        last: !after ? to : after === closing ? after.last : after.first - 1,
        draws: paints.filter(({ call }) => capture.tape.functionAt(capture.positionOf(call)).category === 'draw')
          .length,
      });
    }
  }
  return nested(sections, capture.callCount);
}
