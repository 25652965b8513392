import type { Capture } from '../../core/format/capture.ts';
import type { Steps } from '../../core/steps/steps.ts';
import type { Paint } from '../images/paint-targets.ts';
import { objectKeyOf, storedSubjectOf } from '../subjects/subjects.ts';
import type { Outline, Section } from './outline.ts';

const CALLS_PER_STEP = 16_384;

function isNamed(capture: Capture, call: number): boolean {
  const subject = storedSubjectOf(capture, call);
  return subject?.object !== undefined || !!subject?.parts?.length;
}

/** The frames in which an engine says what a draw is of. */
function namedFrames(capture: Capture, paints: Paint[]): Set<number> {
  const frames = new Set<number>();
  for (const { call } of paints) {
    const frame = capture.frameOf(call);
    if (!frames.has(frame) && isNamed(capture, call)) frames.add(frame);
  }
  return frames;
}

/** Paints that follow one another share a heading if this is the same for them. */
function keyOf(capture: Capture, call: number): string {
  const { category } = capture.tape.functionAt(capture.positionOf(call));
  if (category !== 'draw') return category;
  const [object, subject] = [objectKeyOf(capture, call), storedSubjectOf(capture, call)];
  return object === undefined || subject?.parts ? `call ${call}` : `${object} ${subject?.material}`;
}

/**
 * In each frame that has named objects, puts every call under a heading of the kind `object`: a draw, clear or blit with
 * the calls that lead up to it, or the calls that follow a section's last. Such a heading has no name of its own, since
 * there may be millions and its last call tells it.
 */
export function* withObjects(capture: Capture, outline: Outline, paints: Paint[]): Steps<Outline> {
  const frames = namedFrames(capture, paints);
  if (frames.size === 0) return outline;
  const sections: Section[] = [];
  const sectionOf = new Int32Array(capture.callCount);
  /** By index in `outline`. */
  const indices: number[] = [];
  let [nextPaint, pauseAt, lastKey] = [0, CALLS_PER_STEP, ''];
  for (let first = 0, last = 0; first < capture.callCount; first = last + 1) {
    if (first >= pauseAt) {
      pauseAt = first + CALLS_PER_STEP;
      yield first / capture.callCount;
    }
    for (let own = outline.sections[indices.length]; own?.first <= first; own = outline.sections[indices.length])
      indices.push(sections.push({ ...own, parent: indices[own.parent] ?? -1 }) - 1);
    const paint = paints[nextPaint]?.call;
    for (last = first; last !== paint && outline.sectionOf[last + 1] === outline.sectionOf[first]; ) last++;
    if (last === paint) nextPaint++;
    const parent = indices[outline.sectionOf[first]];
    if (!frames.has(capture.frameOf(first))) {
      sectionOf.fill(parent, first, last + 1);
      continue;
    }
    const key = last === paint ? keyOf(capture, last) : 'other';
    const before = sections[sections.length - 1];
    if (before.kind !== 'object' || before.parent !== parent || key !== lastKey)
      sections.push({ kind: 'object', name: '', parent, depth: sections[parent].depth + 1, first, last, draws: 0 });
    const section = sections[sections.length - 1];
    section.last = last;
    section.draws += Number(capture.tape.functionAt(capture.positionOf(last)).category === 'draw');
    sectionOf.fill(sections.length - 1, first, last + 1);
    lastKey = key;
  }
  return { sections, sectionOf };
}

/** By section, 1 for those that start out folded: objects, and passes that show no named object beside them. */
export function foldedAtFirst(capture: Capture, { sections }: Outline): Uint8Array {
  const folded = new Uint8Array(sections.length);
  const holdsObject = new Set<number>();
  for (const [index, { kind, parent, last }] of sections.entries()) {
    if (kind !== 'object') continue;
    folded[index] = 1;
    if (holdsObject.has(parent)) continue;
    if (!isNamed(capture, last)) folded[parent] = Number(sections[parent].kind === 'pass');
    else
      for (let around = parent; around >= 0; around = sections[around].parent) {
        holdsObject.add(around);
        folded[around] = 0;
      }
  }
  return folded;
}
