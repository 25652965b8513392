import * as GL from '../../core/api/gl.ts';
import type { ContextState } from '../../core/state/model/context-state.ts';
import { colorMaskOf } from '../../core/state/model/context-state.ts';
import type { Outcome } from './outcome.ts';

/** The latest of some calls, or undefined when all came before the capture. */
export function latest(...calls: (number | undefined)[]): number | undefined {
  const call = Math.max(-1, ...calls.map((each) => each ?? -1));
  return call >= 0 ? call : undefined;
}

export const setAt = (state: ContextState, ...pnames: number[]): number | undefined =>
  latest(...pnames.map((pname) => state.settings.get(pname)?.setAt));

/** The call that set what a test rejects by. A setting that was changed is likelier to be wrong than the test's switch. */
export function causeOfRejection(state: ContextState, outcome: Outcome, drawBuffer = 0): number | undefined {
  const unusual = (pname: number, usual: number): number | undefined =>
    state.setting(pname) === usual ? undefined : setAt(state, pname);
  switch (outcome) {
    case 'culled':
      return latest(unusual(GL.CULL_FACE_MODE, GL.BACK), unusual(GL.FRONT_FACE, GL.CCW)) ?? setAt(state, GL.CULL_FACE);
    case 'scissor':
      return setAt(state, GL.SCISSOR_BOX) ?? setAt(state, GL.SCISSOR_TEST);
    case 'discarded':
      return latest(state.program.setAt);
    case 'stencil':
      return setAt(state, GL.STENCIL_FUNC, GL.STENCIL_BACK_FUNC) ?? setAt(state, GL.STENCIL_TEST);
    case 'depth':
      return (
        (state.setting(GL.DEPTH_FUNC) === GL.LEQUAL ? undefined : unusual(GL.DEPTH_FUNC, GL.LESS)) ??
        unusual(GL.DEPTH_CLEAR_VALUE, 1) ??
        setAt(state, GL.DEPTH_TEST)
      );
    case 'masked': {
      const { drawBuffers } = state.drawFramebuffer.value;
      return latest(
        (drawBuffers.value[drawBuffer] ?? GL.NONE) === GL.NONE
          ? drawBuffers.setAt
          : colorMaskOf(state, drawBuffer).setAt,
      );
    }
    default:
      return undefined;
  }
}
