// What the state says of which fragments of a draw are seen.

import * as GL from '../../core/api/gl.ts';
import type { ContextState } from '../../core/state/model/context-state.ts';

/** Which depth the depth test lets win. Undefined where the last fragment does. */
export type DepthOrder = 'least' | 'greatest' | undefined;

export function depthOrderOf(state: ContextState): DepthOrder {
  const func = state.setting(GL.DEPTH_TEST) && state.setting(GL.DEPTH_FUNC);
  if (func === GL.EQUAL) return state.setting(GL.DEPTH_CLEAR_VALUE) === 0 ? 'greatest' : 'least';
  if (func === GL.LESS || func === GL.LEQUAL) return 'least';
  return func === GL.GREATER || func === GL.GEQUAL ? 'greatest' : undefined;
}

/** The same among one draw's own fragments, which hide one another only where they write their depth. */
export function ownOrderOf(state: ContextState, targets: { aspect: string }[]): DepthOrder {
  const hides = state.setting(GL.DEPTH_WRITEMASK) || state.setting(GL.DEPTH_FUNC) === GL.EQUAL;
  return hides && targets.some(({ aspect }) => aspect === 'depth') ? depthOrderOf(state) : undefined;
}

/** `tints` adds to what is there or multiplies it, and `covers` hides it as far as its alpha says. */
export function blendingOf(state: ContextState): 'none' | 'covers' | 'tints' {
  const [source, destination] = [state.setting(GL.BLEND_SRC_RGB), state.setting(GL.BLEND_DST_RGB)];
  if (!state.setting(GL.BLEND) || (source === GL.ONE && destination === GL.ZERO)) return 'none';
  const keepsDestination = destination === GL.ONE || destination === GL.ONE_MINUS_SRC_COLOR;
  return keepsDestination || source === GL.ZERO || source === GL.DST_COLOR ? 'tints' : 'covers';
}

/**
 * How a fragment's colour decides whether it shows: by its RGB alone, by that times its alpha, and by its alpha alone.
 * Undefined where every fragment shows.
 */
export function showingWeightsOf(state: ContextState): [number, number, number] | undefined {
  const [source, destination] = [state.setting(GL.BLEND_SRC_RGB), state.setting(GL.BLEND_DST_RGB)];
  if (state.setting(GL.SAMPLE_ALPHA_TO_COVERAGE)) return [0, 0, 1];
  const isUsual =
    (source === GL.ONE || source === GL.SRC_ALPHA) &&
    (destination === GL.ONE || destination === GL.ONE_MINUS_SRC_ALPHA);
  if (!state.setting(GL.BLEND) || !isUsual) return undefined;
  return [Number(source === GL.ONE), Number(source === GL.SRC_ALPHA), Number(destination !== GL.ONE)];
}
