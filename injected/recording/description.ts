import { MOST_TIMED_FRAMES } from '../../core/format/frame-time.ts';
import type { ContextEntry } from '../../core/format/manifest.ts';
import type { CaptureParts } from '../../core/format/pack.ts';
import type { PayloadPool } from '../../core/format/pools.ts';
import type { Naming } from '../naming/naming.ts';
import type { CanvasWatch } from '../presentation/canvas-watch.ts';
import type { Prologue } from '../snapshot/prologue.ts';
import type { Recording } from './recording.ts';

const RealDate = Date;

function describeContext(
  { context, picture: read, isUnchecked, width, height, layers }: CanvasWatch,
  naming: Naming,
  payloads?: PayloadPool,
): ContextEntry {
  const picture = isUnchecked ? undefined : read;
  return {
    api: context.state.api,
    label: context.name(),
    width: picture?.width ?? width,
    height: picture?.height ?? height,
    attributes: context.attributes,
    renderer: context.renderer,
    engine: naming.engineOf(context),
    limits: context.state.limits,
    layers: layers.size > 0 ? [...layers.keys()].map(({ id }) => id) : undefined,
    firstSize: context.state.size.value,
    [isUnchecked ? 'earlierPicture' : 'picture']: payloads &&
      read && { width: read.width, height: read.height, payload: payloads.add(read.pixels) },
  };
}

/** What the manifest says of a recording. Given `payloads`, it adds the canvases' last pictures to them. */
export function describeRecording(
  recording: Pick<Recording, 'watches' | 'frames' | 'calls' | 'naming'>,
  prologue: Prologue,
  payloads?: PayloadPool,
): CaptureParts['description'] {
  const { naming } = recording;
  for (const watch of recording.watches)
    for (const caveat of [...watch.context.caveats, ...naming.notesOn(watch.context)]) prologue.note(caveat, watch);
  return {
    recordedAt: new RealDate().toISOString(),
    page: { url: location.href, title: String(globalThis.document?.title ?? ''), userAgent: navigator.userAgent },
    contexts: recording.watches.map((watch) => describeContext(watch, naming, payloads)),
    frameEnds: recording.frames.list(recording.calls),
    frameTimes: recording.frames.listTimes().slice(0, MOST_TIMED_FRAMES),
    labels: prologue.included.flatMap((tracked): [number, string][] => {
      const name = tracked.name();
      return name === undefined ? [] : [[tracked.id, name]];
    }),
    notes: [...prologue.notes.values()],
  };
}
