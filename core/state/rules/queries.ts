import * as GL from '../../api/gl.ts';
import type { ContextState } from '../model/context-state.ts';
import type { QueryObject } from '../model/objects.ts';
import { put, slot } from '../model/slot.ts';

const OCCLUSION = [GL.ANY_SAMPLES_PASSED, GL.ANY_SAMPLES_PASSED_CONSERVATIVE];

function hasTarget(s: ContextState, target: number): boolean {
  if (target === GL.TIME_ELAPSED_EXT)
    return s.has('EXT_disjoint_timer_query') || s.has('EXT_disjoint_timer_query_webgl2');
  return s.webgl2 && (OCCLUSION.includes(target) || target === GL.TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN);
}

export function beginQuery(s: ContextState, target: number, query: QueryObject | null): void {
  if (!query || !s.canUse(query) || !hasTarget(s, target) || (query.target !== 0 && query.target !== target)) return;
  // The two kinds of occlusion query can't run together.
  if ((OCCLUSION.includes(target) ? OCCLUSION : [target]).some((rival) => s.queries.get(rival)?.value)) return;
  query.target = target;
  s.queries.set(target, slot(query, s.now));
  s.touch(query);
}

export function endQuery(s: ContextState, target: number): void {
  const active = s.queries.get(target);
  if (active?.value) put(s, active, null);
}

export function deleteQuery(s: ContextState, query: QueryObject | null): void {
  if (s.markDeleted(query) && s.queries.get(query.target)?.value === query) endQuery(s, query.target);
}
