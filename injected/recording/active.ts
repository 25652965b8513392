import type { LiveContext } from '../tracking/live-context.ts';
import type { Recording } from './recording.ts';

/** The realm's one running recording. */
export const active: { recording: Recording | null } = { recording: null };

/** A fault in the recorder ends the capture, and never reaches the page. */
export function fault(context: LiveContext | undefined, error: unknown): void {
  const cause = error instanceof Error ? error.message : String(error);
  if (active.recording) active.recording.fail(`The recording ended early, at a fault in the recorder: ${cause}`);
  else context?.caveats.add(`The recorder lost track of a call before the capture: ${cause}`);
}

export function guarded(context: LiveContext | undefined, work: () => void): void {
  try {
    work();
  } catch (error) {
    fault(context, error);
  }
}
