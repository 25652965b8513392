import type { ContextListing as ContextSummary, RecorderControl } from '../control/recorder-control.ts';
import { summarize } from '../core/state/summary.ts';
import { editShaders } from './editing/shader-edits.ts';
import { watchLive } from './live/watch.ts';
import { checkFrames } from './page-api.ts';
import { Backup } from './recording/backup.ts';
import { CaptureRequest } from './recording/capture-request.ts';
import { LiveContext } from './tracking/live-context.ts';
import { trackedFor } from './tracking/tracked.ts';

function summarizeContext(context: LiveContext, maxObjects: number): ContextSummary {
  const { gl } = context;
  const lost = gl.isContextLost();
  const objects = lost ? [] : context.livingObjects();
  const objectCounts: ContextSummary['objectCounts'] = {};
  for (const { kind } of objects) objectCounts[kind] = (objectCounts[kind] ?? 0) + 1;
  return {
    id: context.id,
    api: context.state.api,
    width: gl.drawingBufferWidth,
    height: gl.drawingBufferHeight,
    label: context.name(),
    lost,
    objectCounts,
    objects: objects.slice(Math.max(objects.length - maxObjects, 0)).map((object) => ({
      id: object.id,
      kind: object.kind,
      label: trackedFor(object).name(),
      summary: summarize(object),
    })),
  };
}

export const recorderControl: RecorderControl = {
  inventory: (maxObjects) => LiveContext.all().map((context) => summarizeContext(context, maxObjects)),
  watch: watchLive,
  editShaders,
  use() {
    const contexts = LiveContext.all().filter(({ gl }) => !gl.isContextLost());
    return contexts.some(({ hasPaintedCanvas }) => hasPaintedCanvas) ? 'drawn' : contexts.length ? 'context' : 'none';
  },
  canvasOf: (context) => LiveContext.all().find(({ id }) => id === context)?.gl.canvas,
  capture: ({ frames, stacks, usedOnly, context, flight, onProgress, onJournal }) =>
    new CaptureRequest({
      frames: flight ? Number.POSITIVE_INFINITY : checkFrames(frames),
      flight,
      stacks: !!stacks,
      usedOnly: !!usedOnly && !flight,
      includes: ({ id }) => context === undefined || id === context,
      onProgress,
      backup: onJournal && !flight ? new Backup(frames, onJournal) : undefined,
    }),
};
