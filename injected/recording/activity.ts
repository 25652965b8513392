import { afterTask } from './scheduling.ts';

/** What the page is in the middle of. It is kept while idle too, so that a capture can tell a whole frame. */
export const activity = {
  paintedInTask: false,
  paintedSinceEndFrame: false,
  /** The page calls `gltape.endFrame`. */
  endsOwnFrames: false,
};

function taskEnded(): void {
  activity.paintedInTask = false;
}

export function notePaint(): void {
  activity.paintedInTask = true;
  activity.paintedSinceEndFrame = true;
  afterTask(taskEnded);
}

export function noteEndFrame(): void {
  activity.paintedInTask = false;
  activity.paintedSinceEndFrame = false;
  activity.endsOwnFrames = true;
}

export const isMidFrame = (): boolean =>
  activity.endsOwnFrames ? activity.paintedSinceEndFrame : activity.paintedInTask;
