import type { Called } from '../../core/api/arguments.ts';
import type { GlFunction, PaintKind } from '../../core/api/functions.ts';
import type { LiveContext } from '../tracking/live-context.ts';
import type { Recording } from './recording.ts';

/** Counts the calls of a page that the panel is plotting. */
export interface Meter {
  called(call: Called): void;
  painted(context: LiveContext, kind: PaintKind): void;
  /** The engines can be followed by only one at a time. */
  stopNaming(): void;
}

/** Stands between the page and the programs that have been linked anew with an edited shader. */
export interface ProgramGoBetween {
  /** Puts the location or block index that the program has now into `args`, or else answers the call in GL's place. */
  translate(fn: GlFunction, args: unknown[]): { result: unknown } | undefined;
}

interface Active {
  /** The realm's one running recording. */
  recording: Recording | null;
  meter: Meter | undefined;
  editedPrograms: ProgramGoBetween | undefined;
  /** Takes the stack of each call that makes an object, by the object. */
  creationStacks: WeakMap<object, string> | undefined;
}

export const active: Active = {
  recording: null,
  meter: undefined,
  editedPrograms: undefined,
  creationStacks: undefined,
};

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
