// What the state model alone can say of whether a call touches one texel.

import * as GL from '../../core/api/gl.ts';
import type { TapeRecord } from '../../core/format/records.ts';
import { sizedArguments } from '../../core/format/sized-arguments.ts';
import { type DrawTarget, drawTargetsOf, type ImageRef, isSameImage } from '../../core/state/image-ref.ts';
import type { ContextState } from '../../core/state/model/context-state.ts';
import { colorMaskOf } from '../../core/state/model/context-state.ts';
import { type Aspect, names } from '../../core/state/rules/paints.ts';
import { isCubeFace, textureForImage } from '../../core/state/rules/texture-images.ts';
import { boundTexture } from '../../core/state/rules/textures.ts';

/** From the bottom left. */
export type Texel = [x: number, y: number];

export const isWithin = ([x, y]: Texel, [left, bottom, width, height]: number[]): boolean =>
  x >= left && y >= bottom && x < left + width && y < bottom + height;

export const passesScissor = (state: ContextState, texel: Texel): boolean =>
  !state.setting(GL.SCISSOR_TEST) || isWithin(texel, state.setting(GL.SCISSOR_BOX) as number[]);

export const targetFor = (state: ContextState, image: ImageRef, aspect: Aspect): DrawTarget | undefined =>
  drawTargetsOf(state, image.context).find(
    (target) => isSameImage(target.image, image) && target.image.aspect === aspect,
  );

/** Whether the write masks and `drawBuffers` let nothing through to a target. */
export function isMasked(
  state: ContextState,
  { image, drawBuffer = 0, isDrawn }: DrawTarget,
  isDraw: boolean,
): boolean {
  if (image.aspect === 'color') return !isDrawn || !colorMaskOf(state, drawBuffer).value.some(Boolean);
  if (image.aspect === 'depth') return !state.setting(GL.DEPTH_WRITEMASK) || (isDraw && !state.setting(GL.DEPTH_TEST));
  return ((state.setting(GL.STENCIL_WRITEMASK) as number) & 0xff) === 0 || (isDraw && !state.setting(GL.STENCIL_TEST));
}

export const clears = ({ fn, args }: TapeRecord, { image: { aspect = 'color' }, drawBuffer }: DrawTarget): boolean =>
  fn.category === 'clear' && names(fn, args, aspect, drawBuffer);

export function blits({ fn, args }: TapeRecord, { image: { aspect = 'color' } }: DrawTarget, texel: Texel): boolean {
  if (fn.name !== 'blitFramebuffer') return false;
  const [x0, y0, x1, y1] = args.slice(4) as number[];
  return (
    names(fn, args, aspect) &&
    isWithin(texel, [Math.min(x0, x1), Math.min(y0, y1), Math.abs(x1 - x0), Math.abs(y1 - y0)])
  );
}

/** For uploads, copies and `generateMipmap`. */
export function uploads(
  state: ContextState,
  record: TapeRecord,
  { object, level = 0, layer = 0 }: ImageRef,
  texel: Texel,
): boolean {
  const { fn, args } = record;
  if (fn.name === 'generateMipmap') return level > 0 && boundTexture(state, args[0] as number)?.id === object;
  if (!/^(tex|copyTex|compressedTex)(Sub)?Image/.test(fn.name)) return false;
  const given = sizedArguments(record);
  const { target, xoffset = 0, yoffset = 0, zoffset = 0, width = 0, height = 0, depth = 1 } = given;
  const first = isCubeFace(target) ? target - GL.TEXTURE_CUBE_MAP_POSITIVE_X : zoffset;
  const isThere =
    given.level === level &&
    layer >= first &&
    layer < first + depth &&
    isWithin(texel, [xoffset, yoffset, width, height]);
  return isThere && textureForImage(state, target)?.id === object;
}
