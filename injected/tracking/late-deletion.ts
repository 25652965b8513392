// A program that is deleted while in use is gone as soon as another is used, and a snapshot has to use its own. So GL
// is told of the deletion only when the page could next notice the difference.

import type { ContextState } from '../../core/state/model/context-state.ts';
import type { ProgramObject } from '../../core/state/model/objects.ts';
import { useProgram as applyUseProgram } from '../../core/state/rules/programs.ts';
import type { LiveContext } from './live-context.ts';
import { linkAwaited } from './pending-links.ts';
import { contextOf, trackedOf } from './stamps.ts';

/** Says whether it has taken over the page's `deleteProgram`. */
export function deleteLater(context: LiveContext, handle: unknown): boolean {
  const program = context.state.program.value;
  if (!program || program.deleted || typeof handle !== 'object' || !handle || trackedOf(handle)?.model !== program)
    return false;
  context.undeleted = handle;
  return true;
}

export function deleteNow(context: LiveContext): void {
  if (context.undeleted) context.gl.deleteProgram(context.undeleted);
  context.undeleted = null;
}

/** The live rule, which runs just after GL has had the call. */
export function useProgram(s: ContextState, program: ProgramObject | null): void {
  const context = s.program.value?.deleted ? contextOf(s) : undefined;
  if (context?.undeleted) {
    const handle = context.undeleted;
    deleteNow(context);
    // GL has just taken a program that it should have refused, and now raises the error.
    if (program === s.program.value) context.gl.useProgram(handle);
  }
  linkAwaited(program);
  applyUseProgram(s, program);
}
