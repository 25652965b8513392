import { argumentsByName } from '../api/functions.ts';
import type { Image, TapeRecord } from './records.ts';

/** A call's arguments by name. One that uploads a picture whole gets the picture's `width` and `height`. */
export function sizedArguments({ fn, args }: TapeRecord): Record<string, number> {
  const picture = fn.params.at(-1)?.kind === 'image' ? (args.at(-1) as Image | null) : undefined;
  const given = argumentsByName(fn, args);
  return picture ? { width: picture.width, height: picture.height, ...given } : given;
}
