import { argumentsOf } from '../api/arguments.ts';
import type { ParamName } from '../api/functions.ts';
import type { Image, TapeRecord } from './records.ts';

/** A call's arguments by name. One that uploads a picture whole gets the picture's `width` and `height`. */
export function sizedArguments({ fn, args }: TapeRecord): Record<ParamName, number> {
  const picture = fn.params.at(-1)?.kind === 'image' ? (args.at(-1) as Image | null) : undefined;
  const given = argumentsOf({ fn, args });
  return picture ? { ...given, width: given.width ?? picture.width, height: given.height ?? picture.height } : given;
}
