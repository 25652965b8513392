import type { Texels } from '../../analysis/images/texels.ts';
import type { ImageRef } from '../../core/state/image-ref.ts';
import type { Player } from '../playback/player.ts';
import type { ExperimentReplay } from './experiment-replay.ts';
import { readImage } from './read-image.ts';

/** Images as they are where the replay stands. One that is gone or can't be read has no values. */
export function readAll(experiment: ExperimentReplay, images: ImageRef[]): Texels[] {
  return images.map((image) => {
    try {
      return readImage(experiment, image).values;
    } catch (error) {
      if (error instanceof RangeError) return new Uint8Array();
      throw error;
    }
  });
}

/** Makes the `readPixels` that a replay stands before, and gives what it read into an array. */
export function readBackOf(player: Player): Uint8Array {
  if (player.executor) player.executor.readBack = undefined;
  player.step();
  return player.executor?.readBack ?? new Uint8Array();
}

/** The pixels, counted in rows from the top left, at which any of some images differ. With `among`, only of those. */
export function changedPixels(before: Texels[], after: Texels[], among?: number[]): number[] {
  const pairs = before.flatMap((values, n) =>
    values.length === after[n].length ? [[values, after[n]].map(({ buffer }) => new Uint32Array(buffer))] : [],
  );
  const count = Math.max(0, ...before.map(({ length }) => length / 4));
  const differs = (pixel: number): boolean =>
    pairs.some(([a, b]) => {
      const words = a.length / count;
      for (let at = pixel * words; at < (pixel + 1) * words; at++) if (a[at] !== b[at]) return true;
      return false;
    });
  if (among) return among.filter(differs);
  const changed: number[] = [];
  for (let pixel = 0; pixel < count; pixel++) if (differs(pixel)) changed.push(pixel);
  return changed;
}
