import { argument } from '../../core/api/arguments.ts';
import { type GlFunction, leavesNoTrace, paints } from '../../core/api/functions.ts';
import { cached } from '../../core/collections/cached.ts';
import { effectOf } from '../../core/effects/effect-of.ts';
import type { Capture } from '../../core/format/capture.ts';
import { drawTargetsOf } from '../../core/state/image-ref.ts';
import type { GlObject } from '../../core/state/model/objects.ts';
import { StateCursor } from '../../core/state/state-cursor.ts';
import { Cells } from './cells.ts';

import { type CellUse, FOREVER, Lifetimes } from './lifetimes.ts';
import { SettledObjects } from './settled-objects.ts';

const RECORDS_PER_STEP = 512;
const NOTHING: CellUse = {};
const ANYTHING: CellUse = { stays: true, readsAll: 'data' };
const BEFORE_THE_CONTEXT: CellUse = { stays: true };

/** What a seek may leave out and still arrive at the very same state. */
export interface SeekPlan {
  /** By position. A seek that ends beyond a call's lifetime leaves the call out. */
  lifetimes: Uint32Array;
  settled: SettledObjects;
  /** Whether all that the page's calls write to an object is written anew before `end`, and before it matters. */
  isOverwritten(id: number, end: number): boolean;
  /** The objects that are changed in other ways than by a paint or an upload to a buffer. */
  reshaped: ReadonlySet<number>;
  /** The contexts whose calls do the same if their extensions are enabled from the start. */
  indifferentToExtensions: Set<number>;
}

/**
 * It takes a call that raised no error on this machine to have done what it says, so it needs the verification's result, and
 * gives nothing for a capture with calls that this machine can't make.
 */
export function* planSeeks(
  capture: Capture,
  { errors, obstacles }: { errors: { call: number }[]; obstacles: unknown[] },
): Generator<void, SeekPlan | undefined> {
  if (obstacles.length > 0) return undefined;
  const { tape, manifest } = capture;
  const refused = new Set(errors.map(({ call }) => capture.positionOf(call)));
  const lifetimes = new Lifetimes(tape.length);
  const settled = new SettledObjects(tape.length);
  const indifferentToExtensions = new Set(manifest.contexts.keys());
  const reshaped = new Set<number>();
  const changed: GlObject[] = [];
  const cursor = new StateCursor(capture, (object) => changed.push(object));
  const contexts = manifest.contexts.map(() => ({
    cells: new Cells(lifetimes),
    hasError: false,
    hasPaint: false,
  }));
  const traceless = new Map<GlFunction, boolean>();
  for (let position = 0; position < tape.length; position++) {
    if (position % RECORDS_PER_STEP === 0) yield;
    const record = tape.recordAt(position);
    const { fn } = record;
    // The state model does not follow these planes.
    if (fn.name === 'beginPixelLocalStorageWEBGL') return undefined;
    const [context, state] = [contexts[record.context], cursor.contexts[record.context]];
    const isOwn = position >= tape.snapshotLength;
    let use = state ? ANYTHING : BEFORE_THE_CONTEXT;
    if (isOwn && state && !refused.has(position)) {
      const isTraceless = cached(traceless, fn, () => leavesNoTrace(fn));
      use = isTraceless ? NOTHING : context.cells.useBy(fn, effectOf(record, cursor));
      // This can write nothing, but SwiftShader has been seen to lose a later draw when it is left out.
      if (fn.category === 'draw' && !drawTargetsOf(state, record.context).some(({ isDrawn }) => isDrawn))
        use = { ...use, stays: true };
    }
    lifetimes.add(use);

    const name = fn.name === 'getExtension' && record.result ? argument<string>(record, 'name') : undefined;
    // Without an extension a call is refused, but for the filtering of floats, where a texture turns black.
    if (name && !state?.has(name) && (context.hasError || (context.hasPaint && /_linear$/i.test(name))))
      indifferentToExtensions.delete(record.context);
    changed.length = 0;
    cursor.seekPosition(position + 1);
    if (!isOwn) continue;
    context.hasError ||= refused.has(position);
    context.hasPaint ||= paints(fn);
    if (refused.has(position)) {
      settled.addRefused(fn, position);
      continue;
    }
    const isRewrite = !use.stays && (paints(fn) || fn.category === 'upload');
    if (!isRewrite) for (const { id } of changed) reshaped.add(id);
    settled.add(record, position, cursor.objects.get(tape.objectMadeAt(position)), changed, isRewrite);
  }
  const { ofCalls, ofContents } = yield* lifetimes.solve(tape.snapshotLength);
  for (const { cells } of contexts) for (const id of cells.readEarly) ofContents.set(id, FOREVER);
  const isOverwritten = (id: number, end: number): boolean => (ofContents.get(id) ?? 0) < end;
  return { lifetimes: ofCalls, settled, isOverwritten, reshaped, indifferentToExtensions };
}
