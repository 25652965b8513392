import type { Effect, Write } from '../../core/effects/effect.ts';
import { effectOf } from '../../core/effects/effect-of.ts';
import { CANVAS_TEXELS, ofContext, type Resource, ResourceMap } from '../../core/effects/resources.ts';
import type { Capture } from '../../core/format/capture.ts';
import { StateCursor } from '../../core/state/state-cursor.ts';

const RECORDS_PER_STEP = 1024;
const PICTURE = [ofContext('context'), ofContext('canvasShape'), CANVAS_TEXELS[0]];

const isContents = ({ resource: { kind, object } }: Write): boolean =>
  (kind === 'bytes' || kind === 'texels') && object !== 0;

/**
 * The effects of one context's records up to `last`, by position. The calls in `refused` have none, unless they are kept
 * as what may have been meant to happen: they then replace nothing.
 */
export function* effectsUpTo(
  capture: Capture,
  context: number,
  last: number,
  refused: ReadonlySet<number>,
  keepsRefused: boolean,
): Generator<void, Map<number, Effect>> {
  const cursor = new StateCursor(capture);
  const effects = new Map<number, Effect>();
  for (let position = 0; position <= last; position++) {
    if (position % RECORDS_PER_STEP === 0) yield;
    if (capture.tape.contextAt(position) !== context || (refused.has(position) && !keepsRefused)) continue;
    const effect = effectOf(capture.tape.recordAt(position), cursor.seekPosition(position));
    if (refused.has(position)) for (const write of effect.writes) write.replaces = false;
    if (effect.writes.length > 0 || position === last) effects.set(position, effect);
  }
  return effects;
}

export interface Slice {
  kept: number[];
  /** Those of them that write contents which nothing reads. */
  unread: Set<number>;
}

/**
 * Of `candidates`, in order, those that the canvas's colours, the record at `chosen` and those that `stay` depend on.
 * An effect that is not exact is taken at its word, since a replay proves the result.
 */
export function slice(
  effects: Map<number, Effect>,
  candidates: number[],
  chosen: number,
  stays?: (position: number) => boolean,
): Slice {
  /** For each resource that a kept record reads, the pieces that are replaced before then. */
  const needed = new ResourceMap<Set<Resource['piece']> | null>();
  const need = (resource: Resource): void => needed.set(resource, null);
  PICTURE.forEach(need);
  const kept: number[] = [];
  const unread = new Set<number>();
  for (const position of candidates.toReversed()) {
    const { reads, writes } = effects.get(position) as Effect;
    const wanted = writes.filter(({ resource }) => needed.has(resource) && !needed.get(resource)?.has(resource.piece));
    if (wanted.length === 0 && position !== chosen && !stays?.(position)) continue;
    kept.push(position);
    if (writes.some(isContents) && !wanted.some(isContents)) unread.add(position);
    // What the chosen call adds to is part of its picture, though that be a texture.
    if (position === chosen) for (const { resource } of writes) need(resource);
    reads.forEach(need);
    for (const { resource, replaces } of writes) {
      if (replaces && resource.piece === undefined) needed.delete(resource);
      else if (replaces && needed.has(resource))
        needed.set(resource, (needed.get(resource) ?? new Set<Resource['piece']>()).add(resource.piece));
    }
  }
  return { kept: kept.reverse(), unread };
}
