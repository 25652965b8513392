import { argument } from '../../core/api/arguments.ts';
import * as GL from '../../core/api/gl.ts';
import { firstIndex } from '../../core/collections/first-index.ts';
import type { Capture } from '../../core/format/capture.ts';
import { isSameImage } from '../../core/state/image-ref.ts';
import { printable } from '../../core/text/printable.ts';
import type { Paint } from '../images/paint-targets.ts';
import { storedSubjectOf } from '../subjects/subjects.ts';
import { refText } from '../values/tokens.ts';

/** A run of draws, clears and blits of one frame to one render target and under one name, with the calls that prepare them. */
export interface Pass {
  frame: number;
  /** The engine's name for it. Safe to print. */
  name?: string;
  first: number;
  last: number;
  /** At least one. */
  paints: Paint[];
}

const isSameTarget = (a: Paint, b: Paint): boolean =>
  a.context === b.context &&
  a.framebuffer === b.framebuffer &&
  (a.target && b.target ? isSameImage(a.target, b.target) : a.target === b.target);

/** Where the page turned to a paint's framebuffer, or else `earliest`. */
function startOf(capture: Capture, paint: Paint, earliest: number): number {
  for (let call = paint.call - 1; call > earliest; call--) {
    if (capture.tape.functionAt(capture.positionOf(call)).name !== 'bindFramebuffer') continue;
    if (argument(capture.call(call), 'target') !== GL.READ_FRAMEBUFFER) return call;
  }
  return earliest;
}

export function passesOf(capture: Capture, paints: Paint[]): Pass[] {
  const { frameEnds } = capture.manifest;
  const passes: Pass[] = [];
  for (const [n, paint] of paints.entries()) {
    const frame = capture.frameOf(paint.call);
    const open = passes.at(-1)?.frame === frame ? passes.at(-1) : undefined;
    const given = storedSubjectOf(capture, paint.call)?.pass;
    const name = given === undefined ? undefined : printable(given);
    if (open && isSameTarget(paints[n - 1], paint) && (!name || !open.name || name === open.name)) {
      open.name ??= name;
      open.paints.push(paint);
      continue;
    }
    const first = startOf(capture, paint, open ? paints[n - 1].call + 1 : (frameEnds[frame - 1] ?? 0));
    if (open) open.last = first - 1;
    passes.push({ frame, name, first, last: (frameEnds[frame] ?? capture.callCount) - 1, paints: [paint] });
  }
  return passes;
}

export const lastPaintOf = ({ paints }: Pass): Paint => paints[paints.length - 1];

export function passAt(passes: Pass[], call: number): Pass | undefined {
  const pass = passes[firstIndex(passes.length, (n) => passes[n].last >= call)];
  return pass?.first <= call ? pass : undefined;
}

/** Where a paint goes, such as `framebuffer#3 "shadow", layer 2`. */
export function destinationOf(capture: Capture, { context, framebuffer, target }: Paint): string {
  const ref = capture.ref(framebuffer);
  if (!ref) return capture.manifest.contexts.length > 1 ? `the canvas of context ${context}` : 'the canvas';
  return [refText(ref), target?.level && `level ${target.level}`, target?.layer && `layer ${target.layer}`]
    .filter(Boolean)
    .join(', ');
}

export function passTitle(capture: Capture, { name, paints }: Pass): string {
  if (!name) return `To ${destinationOf(capture, paints[0])}`;
  // An engine gives a resolve the name of the pass that it ends.
  const isCopy = paints.every(({ call }) => capture.tape.functionAt(capture.positionOf(call)).category === 'copy');
  return isCopy ? `${name}, copied` : name;
}
