import type { Called } from '../../core/api/arguments.ts';
import type { PaintKind } from '../../core/api/functions.ts';
import type { LiveContext } from '../tracking/live-context.ts';
import type { Recording } from './recording.ts';

/** Counts the calls of a page that the panel is plotting. */
export interface Meter {
  called(call: Called): void;
  painted(context: LiveContext, kind: PaintKind): void;
  /** The engines can be followed by only one at a time. */
  stopNaming(): void;
}

interface Active {
  /** The realm's one running recording. */
  recording: Recording | null;
  meter: Meter | undefined;
  /** Takes the stack of each call that makes an object, by the object. */
  creationStacks: WeakMap<object, string> | undefined;
}

export const active: Active = { recording: null, meter: undefined, creationStacks: undefined };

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
