// What a driver may choose, and a tolerant comparison therefore leaves out.

import { enumName } from '../../core/api/enum-names.ts';
import { paints } from '../../core/api/functions.ts';
import * as GL from '../../core/api/gl.ts';
import { SETTINGS } from '../../core/api/settings.ts';
import type { TapeRecord } from '../../core/format/records.ts';
import type { ImageContents } from '../images/texels.ts';
import { decodeSetting } from '../values/state-values.ts';
import { textOf, toTokens } from '../values/tokens.ts';
import type { Both } from './both.ts';
import { areCloseOnAverage, whereFar } from './closeness.ts';
import type { Values } from './draw-values.ts';

const OPTIONAL_SETTINGS = SETTINGS.filter(({ needs }) => needs && !needs.includes('webgl2'));
const INITIAL_VALUES = new Map(
  OPTIONAL_SETTINGS.flatMap(({ values }) =>
    values.map(([pname, initial]) => [enumName(pname), textOf(toTokens(decodeSetting(pname, initial)))]),
  ),
);

/**
 * Which uniforms and attributes a linker keeps, where it puts them, when it is done, and which limits and extensions there
 * are, all change how a page asks, binds, uploads and sets. What comes of those calls is compared at each draw.
 */
export const isSameOnAnyDriver = ({ fn }: TapeRecord): boolean => paints(fn);

/** Engines write the machine's limits, extensions and precision into these lines. */
const withoutSettings = (source: string): string =>
  source.replace(/^[ \t]*(#[ \t]*(define|extension)\b.*|precision [^;\n]*;[ \t\r]*)(\n|$)/gm, '');

/** Engines ask for the most that there is. */
const isUpToTheDriver = (name: string): boolean => name.startsWith(enumName(GL.TEXTURE_MAX_ANISOTROPY_EXT));

/** For the values of two draws. One that a side lacks is of an extension that it lacks, or of an input that its linker dropped. */
export function isChoiceOfDriver(name: string, [a, b]: Both<Values>): boolean {
  const [left, right] = [a.get(name), b.get(name)];
  if (left !== undefined && right !== undefined)
    return name.endsWith(' shader') ? withoutSettings(left) === withoutSettings(right) : isUpToTheDriver(name);
  const initial = INITIAL_VALUES.get(name);
  return initial === undefined ? !/^target |^array | shader$| of draw buffer /.test(name) : (left ?? right) === initial;
}

/** Floats and depths may be the GPU's own work, as a blurred environment is, in which one stray texel has become a patch. */
export const areTexturesClose = ([a, b]: Both<ImageContents>): boolean =>
  a.values instanceof Float32Array ? areCloseOnAverage(a, b) : !whereFar(a, b);
