import type { Ref } from '../../core/format/capture.ts';
import { imageFactsOf } from '../../core/state/image-ref.ts';
import { objectBytes } from '../../core/state/object-bytes.ts';
import type { StateCursor } from '../../core/state/state-cursor.ts';
import { listObjects } from '../state/objects.ts';
import { refText } from '../values/tokens.ts';

export interface MemoryUse {
  /** Null for the canvas. */
  ref: Ref | null;
  summary: string;
  bytes: number;
}

/** What a context's objects need where the cursor stands, by their formats. A driver may pad or compress. */
export function memoryUses(cursor: StateCursor, context: number): MemoryUse[] {
  const uses: MemoryUse[] = listObjects(cursor, context)
    .map(({ ref, summary }) => ({ ref, summary, bytes: objectBytes(cursor.objects.get(ref.id)) }))
    .filter(({ bytes }) => bytes > 0);
  const state = cursor.contexts[context];
  const canvas = state && imageFactsOf(state, null, {}, cursor.capture.manifest.contexts[context].attributes);
  if (!canvas) return uses;
  const { width, height, samples, aspects } = canvas;
  const perPixel = (aspects.length > 1 ? 8 : 4) * Math.max(1, samples) + (samples > 0 ? 4 : 0);
  const summary = `${width}×${height}, ${aspects.join(', ')}${samples > 0 ? `, ${samples} samples` : ''}`;
  return [{ ref: null, summary, bytes: width * height * perPixel }, ...uses];
}

export const memoryUseName = ({ ref }: MemoryUse): string => (ref ? refText(ref) : 'Canvas');
