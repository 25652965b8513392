// All that the quick hooks call. scripts/build/hooks-source.ts writes them from the API table.

import { active } from '../recording/active.ts';
import { contextOfReceiver } from '../tracking/stamps.ts';

export { FUNCTIONS } from '../../core/api/functions.ts';
export { activity } from '../presentation/activity.ts';
export { active, fault } from '../recording/active.ts';
export { dataOf, toInteger } from '../tracking/page-data.ts';
export { contextOfReceiver, trackedByKind } from '../tracking/stamps.ts';
export { track } from '../tracking/tracked.ts';
export { writeData, writeList } from './arguments.ts';
export { painted } from './general.ts';

/** Whether the recording needs nothing more of this call than its arguments. */
export function isReady(receiver: unknown): boolean {
  const { recording } = active;
  return recording !== null && recording.ready === contextOfReceiver(receiver) && !recording.stacks;
}

export function isReadyToPaint(receiver: unknown): boolean {
  if (!isReady(receiver)) return false;
  const watch = active.recording?.canvas;
  if (!watch) return true;
  const { state, layers } = watch.context;
  if (state.drawFramebuffer.value !== state.canvas) return !layers.has(state.drawFramebuffer.value);
  watch.checkSize();
  return !watch.isProbeDue;
}
