import type { Ref } from '../../core/format/capture.ts';
import { imageFactsOf } from '../../core/state/image-ref.ts';
import type { GlObject } from '../../core/state/model/objects.ts';
import type { StateCursor } from '../../core/state/state-cursor.ts';
import { imageBytes } from '../images/image-bytes.ts';
import { listObjects } from '../state/objects.ts';
import { refText } from '../values/tokens.ts';

export interface MemoryUse {
  /** Null for the canvas. */
  ref: Ref | null;
  summary: string;
  bytes: number;
}

function bytesOf(object: GlObject | undefined): number {
  if (object?.kind === 'buffer') return object.byteLength;
  if (object?.kind === 'texture') return [...object.images.values()].reduce((sum, image) => sum + imageBytes(image), 0);
  const storage = object?.kind === 'renderbuffer' && object.storage.value;
  return storage ? imageBytes(storage) : 0;
}

/** What a context's objects need where the cursor stands, by their formats. A driver may pad or compress. */
export function memoryUses(cursor: StateCursor, context: number): MemoryUse[] {
  const uses: MemoryUse[] = listObjects(cursor, context)
    .map(({ ref, summary }) => ({ ref, summary, bytes: bytesOf(cursor.objects.get(ref.id)) }))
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
