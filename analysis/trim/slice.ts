import type { Capture } from '../../core/format/capture.ts';
import { StateCursor } from '../../core/state/state-cursor.ts';
import { type Effect, WHOLE } from './effect.ts';
import { CONTEXT_PART, effectOf } from './effects.ts';
import { CANVAS_PARTS, CANVAS_SHAPE } from './paint-effects.ts';

const RECORDS_PER_STEP = 1024;

const isContents = ({ part }: { part: string }): boolean => part.startsWith('contents ');

/** The effects of one context's records up to `last`, by position. The calls in `refused` have none. */
export function* effectsUpTo(
  capture: Capture,
  context: number,
  last: number,
  refused: ReadonlySet<number>,
): Generator<void, Map<number, Effect>> {
  const cursor = new StateCursor(capture);
  const effects = new Map<number, Effect>();
  for (let position = 0; position <= last; position++) {
    if (position % RECORDS_PER_STEP === 0) yield;
    if (capture.tape.contextAt(position) !== context || refused.has(position)) continue;
    const effect = effectOf(capture.tape.recordAt(position), cursor.seekPosition(position));
    if (effect.writes.length > 0 || position === last) effects.set(position, effect);
  }
  return effects;
}

export interface Slice {
  kept: number[];
  /** Those of them that write contents which nothing reads. */
  unread: Set<number>;
}

/** Of `candidates`, in order, those that the canvas's colours, the record at `chosen` and those that `stay` depend on. */
export function slice(
  effects: Map<number, Effect>,
  candidates: number[],
  chosen: number,
  stays?: (position: number) => boolean,
): Slice {
  /** For each part that a kept record reads, the pieces that are replaced before then. */
  const needed = new Map<string, Set<string> | null>();
  for (const part of [CONTEXT_PART, CANVAS_PARTS[0], ...CANVAS_SHAPE]) needed.set(part, null);
  const kept: number[] = [];
  const unread = new Set<number>();
  for (const position of candidates.toReversed()) {
    const { reads, writes } = effects.get(position) as Effect;
    const wanted = writes.filter(({ part, piece }) => needed.has(part) && !needed.get(part)?.has(piece));
    if (wanted.length === 0 && position !== chosen && !stays?.(position)) continue;
    kept.push(position);
    if (writes.some(isContents) && !wanted.some(isContents)) unread.add(position);
    // What the chosen call adds to is part of its picture, though that be a texture.
    if (position === chosen) for (const { part } of writes) needed.set(part, null);
    for (const part of reads) needed.set(part, null);
    for (const { part, piece, replaces } of writes) {
      if (replaces && piece === WHOLE) needed.delete(part);
      else if (replaces && needed.has(part)) needed.set(part, (needed.get(part) ?? new Set<string>()).add(piece));
    }
  }
  return { kept: kept.reverse(), unread };
}
