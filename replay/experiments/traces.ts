import type { Sighting } from '../../analysis/images/sightings.ts';
import type { Texels } from '../../analysis/images/texels.ts';
import type { Edit } from '../../analysis/values/edit.ts';
import { hashBytes } from '../../core/format/hash.ts';
import type { ImageRef } from '../../core/state/image-ref.ts';
import type { Pace } from '../../core/steps/slices.ts';
import { changedPixels, readAll, readBackOf } from './changed-pixels.ts';
import type { ExperimentReplay } from './experiment-replay.ts';

interface TracesAsk {
  edits: Edit[];
  sightings: Sighting[];
  pace: Pace;
  /** Some pixels of other images, to count in as well. */
  own?: { images: ImageRef[]; pixels: number[] };
}

/** What some edits make different, at the sighting that shows the most of it. */
export interface Traces {
  /** Pixels of the canvas. */
  shown: number;
  /** Pixels of `own`. */
  kept: number;
  /** The first `readPixels` whose result they change. */
  readBy?: number;
}

/** The canvas and the other images, or else a hash of what the page read. */
type Seen = Texels[] | string;

function see(experiment: ExperimentReplay, { position, kind }: Sighting, images: ImageRef[] = []): Seen {
  experiment.player.seekPosition(position);
  if (kind === 'readback') return hashBytes(readBackOf(experiment.player));
  return readAll(experiment, [{ context: experiment.contextId, object: 0 }, ...images]);
}

export async function tracesOf(
  experiment: ExperimentReplay,
  { edits, sightings, pace, own }: TracesAsk,
): Promise<Traces> {
  await pace(0);
  const asItIs = sightings.map((sighting) => see(experiment.edit([]), sighting, own?.images));
  await pace(0.5);
  const traces: Traces = { shown: 0, kept: 0 };
  for (const [n, sighting] of sightings.entries()) {
    const [real, edited] = [asItIs[n], see(experiment.edit(edits), sighting, own?.images)];
    if (typeof real !== 'string' && typeof edited !== 'string') {
      traces.shown = Math.max(traces.shown, changedPixels([real[0]], [edited[0]]).length);
      traces.kept = Math.max(traces.kept, changedPixels(real.slice(1), edited.slice(1), own?.pixels).length);
    } else if (real !== edited) traces.readBy ??= experiment.capture.callAt(sighting.position);
  }
  return traces;
}
