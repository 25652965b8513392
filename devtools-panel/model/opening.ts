import { withObjects } from '../../analysis/calls/object-outline.ts';
import { type Outline, outlineOf } from '../../analysis/calls/outline.ts';
import { withPasses } from '../../analysis/calls/pass-outline.ts';
import { type Pass, passesOf } from '../../analysis/calls/passes.ts';
import { findPaints, type Paint } from '../../analysis/images/paint-targets.ts';
import type { Capture } from '../../core/format/capture.ts';
import { openInSteps } from '../../core/format/container/open.ts';
import { runInSlices } from '../../core/steps/slices.ts';
import { asPart, type Steps } from '../../core/steps/steps.ts';
import { readBlob, toBlob } from './blobs.ts';
import { Replay } from './replay.ts';

/** All that takes long to make of a file before anything can be shown. */
export interface Opened {
  file: Blob;
  replay: Replay;
  capture: Capture;
  paints: Paint[];
  passes: Pass[];
  outline: Outline;
  /** `outline` with a heading for each object too. */
  listing: Outline;
}

function* survey(bytes: Uint8Array): Steps<Omit<Opened, 'file' | 'replay'>> {
  const capture = yield* asPart(0, 0.4, openInSteps(bytes));
  const paints = yield* asPart(0.4, 0.8, findPaints(capture));
  const passes = passesOf(capture, paints);
  yield 0.82;
  const frames = outlineOf(capture);
  yield 0.85;
  const outline = withPasses(capture, frames, passes);
  const listing = yield* asPart(0.88, 1, withObjects(capture, outline, paints));
  return { capture, paints, passes, outline, listing };
}

/** Leaves the window usable meanwhile. `onProgress` hears a share from 0 to 1, and may throw to end the work. */
export async function openFile(source: Blob, onProgress: (done: number) => void): Promise<Opened> {
  const bytes = await readBlob(source, (done) => onProgress((0.3 * done) / source.size));
  const file = await toBlob(bytes, (done) => onProgress(0.3 + (0.2 * done) / source.size));
  // Its worker opens the file at the same time.
  const replay = new Replay(file);
  try {
    const surveyed = await runInSlices(asPart(0.5, 1, survey(bytes)), { onPause: onProgress });
    return { file, replay, ...surveyed };
  } catch (error) {
    replay.close();
    throw error;
  }
}
