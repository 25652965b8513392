import type { Focus, Found, Search, Suspect } from '../../analysis/diagnosis/suspect.ts';
import { findAlphaFaults } from './alpha.ts';
import { findBlackDraws } from './black.ts';
import { findDepthFaults } from './depth.ts';
import type { Diagnosing, Focused } from './diagnosing.ts';
import { findEffectFaults } from './effects.ts';
import { findHiddenDraws } from './hidden.ts';
import { findNaNs } from './nan.ts';
import { findSaturatedDraws } from './saturated.ts';
import { findShadowFaults } from './shadows.ts';
import { findTextureFaults } from './textures.ts';

const FINDERS: Record<Search, (diagnosing: Diagnosing, focused: Focused) => Promise<Suspect[]>> = {
  hidden: findHiddenDraws,
  nan: findNaNs,
  black: findBlackDraws,
  depth: findDepthFaults,
  alpha: findAlphaFaults,
  textures: findTextureFaults,
  effects: findEffectFaults,
  saturated: findSaturatedDraws,
  shadows: findShadowFaults,
};

/** A capture that paints nothing has no picture to search. */
export async function findSuspects(diagnosing: Diagnosing | undefined, search: Search, focus: Focus): Promise<Found> {
  if (!diagnosing) return { suspects: [], focused: [], draws: 0 };
  const focused = await diagnosing.focusOn(focus);
  return {
    suspects: await FINDERS[search](diagnosing, focused),
    focused: [...focused.calls],
    draws: diagnosing.draws.length,
  };
}
