import { enumName } from '../../../core/api/enum-names.ts';
import * as GL from '../../../core/api/gl.ts';
import { hasDepth, textureFormatOf } from '../../../core/api/texture-formats.ts';
import type { Features } from '../../../core/state/model/context-state.ts';
import type { SamplerObject, TextureImage, TextureObject } from '../../../core/state/model/objects.ts';
import { NEVER } from '../../../core/state/model/slot.ts';
import {
  fitsBelow,
  halvingsOf,
  imageKey,
  imageTargetsOf,
  isPowerOfTwo,
} from '../../../core/state/rules/texture-images.ts';
import { parameterOf } from '../../../core/state/rules/textures.ts';

export interface Incompleteness {
  /** Completes "It reads black: ". */
  reason: string;
  cause: number;
}

function filterLack(state: Features, { internalformat, type }: TextureImage, compares: boolean): string | undefined {
  const format = textureFormatOf(internalformat, type);
  if (!format) return undefined;
  if (format.sampled !== 'float') return 'an integer format takes only NEAREST filters';
  if (hasDepth(format))
    return state.webgl2 && !compares
      ? 'a depth format takes only NEAREST filters, unless TEXTURE_COMPARE_MODE is set'
      : undefined;
  const needs = { [GL.FLOAT]: 'OES_texture_float_linear', [GL.HALF_FLOAT_OES]: 'OES_texture_half_float_linear' }[
    format.types[0] as number
  ];
  return needs && !state.has(needs)
    ? `this float format takes only NEAREST filters, unless ${needs} is enabled`
    : undefined;
}

/** Why GL samples a texture as black. One with no image at all is taken to be still loading. */
export function incompletenessOf(
  state: Features,
  texture: TextureObject,
  sampler: SamplerObject | null,
): Incompleteness | undefined {
  const sampling = sampler ?? texture;
  const value = (pname: number): number => parameterOf(sampling, pname);
  const setAt = (pname: number): number => sampling.parameters.get(pname)?.setAt ?? NEVER;
  const faces = imageTargetsOf(texture.target);
  const baseLevel = Math.min(
    parameterOf(texture, GL.TEXTURE_BASE_LEVEL),
    texture.immutableLevels ? texture.immutableLevels - 1 : 1000,
  );
  const base = faces.map((face) => texture.images.get(imageKey(face, baseLevel))).find(Boolean);
  if (!base || base.width * base.height === 0) return undefined;
  const fits = (face: number, level: number): boolean => fitsBelow(texture, base, face, baseLevel + level);
  const badFace = faces.find((face) => !fits(face, 0));
  if (badFace)
    return {
      reason: `its face ${enumName(badFace)} is missing, or differs in size or format. Upload all six alike`,
      cause: base.setAt,
    };

  const minFilter = value(GL.TEXTURE_MIN_FILTER);
  const usesMipmaps = minFilter !== GL.NEAREST && minFilter !== GL.LINEAR;
  const causeFor = (...pnames: number[]): number => pnames.map(setAt).find((call) => call >= 0) ?? base.setAt;
  const repeats = [GL.TEXTURE_WRAP_S, GL.TEXTURE_WRAP_T].filter((pname) => value(pname) !== GL.CLAMP_TO_EDGE);
  if (
    !state.webgl2 &&
    !(isPowerOfTwo(base.width) && isPowerOfTwo(base.height)) &&
    (usesMipmaps || repeats.length > 0)
  ) {
    const reason = `in WebGL 1, a ${base.width}×${base.height} texture needs CLAMP_TO_EDGE both ways, and a TEXTURE_MIN_FILTER of LINEAR or NEAREST`;
    return { reason, cause: causeFor(...repeats, ...(usesMipmaps ? [GL.TEXTURE_MIN_FILTER] : [])) };
  }
  const levels =
    usesMipmaps && !texture.immutableLevels
      ? Math.min(halvingsOf(base), parameterOf(texture, GL.TEXTURE_MAX_LEVEL) - baseLevel)
      : 0;
  for (let level = 1; level <= levels; level++) {
    if (faces.every((face) => fits(face, level))) continue;
    const reason = `TEXTURE_MIN_FILTER is ${enumName(minFilter)}, which needs mipmaps, and level ${baseLevel + level} is missing or does not fit. Call \`generateMipmap\`, or set the filter to LINEAR`;
    return { reason, cause: causeFor(GL.TEXTURE_MIN_FILTER) };
  }
  const linear = [GL.TEXTURE_MIN_FILTER, GL.TEXTURE_MAG_FILTER].filter(
    (pname) => value(pname) !== GL.NEAREST && value(pname) !== GL.NEAREST_MIPMAP_NEAREST,
  );
  const lack = linear.length > 0 && filterLack(state, base, value(GL.TEXTURE_COMPARE_MODE) !== GL.NONE);
  return lack
    ? { reason: `${enumName(linear[0])} is ${enumName(value(linear[0]))}, but ${lack}`, cause: causeFor(...linear) }
    : undefined;
}
