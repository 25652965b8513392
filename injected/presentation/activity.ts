import { afterTask, microtask } from './scheduling.ts';

/** What the page is in the middle of. It is kept while idle too, so that a capture can tell a whole frame. */
export const activity = {
  paintedInTask: false,
  /** The object on which a further paint in this task would tell nothing new. */
  noted: null as unknown,
  paintedSinceEndFrame: false,
  /** The page calls `gltape.endFrame`. */
  endsOwnFrames: false,
  onFrameEnd: undefined as (() => void) | undefined,
};

function taskEnded(): void {
  activity.paintedInTask = false;
  activity.noted = null;
  if (!activity.endsOwnFrames) activity.onFrameEnd?.();
}

const awaitTaskEnd = (): void => afterTask(taskEnded);

export function notePaint(): void {
  activity.paintedInTask = true;
  activity.paintedSinceEndFrame = true;
  // Posting a task can take as long as a thousand calls, so it waits until the page has submitted its frame.
  microtask(awaitTaskEnd);
}

export function noteEndFrame(): void {
  taskEnded();
  activity.paintedSinceEndFrame = false;
  activity.endsOwnFrames = true;
  activity.onFrameEnd?.();
}

export const isMidFrame = (): boolean =>
  activity.endsOwnFrames ? activity.paintedSinceEndFrame : activity.paintedInTask;
