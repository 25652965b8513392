import { argumentsOf } from '../../core/api/arguments.ts';
import { writesImage } from '../../core/api/functions.ts';
import { namesTarget } from '../../core/effects/coverage.ts';
import { regionWrittenBy } from '../../core/effects/textures.ts';
import { objectAt, writtenTargetOf } from '../../core/effects/written-objects.ts';

// What the state model alone can say of whether a call touches one texel.

import * as GL from '../../core/api/gl.ts';
import type { TapeRecord } from '../../core/format/records.ts';
import { type DrawTarget, drawTargetsOf, type ImageRef, isSameImage } from '../../core/state/image-ref.ts';
import type { ContextState } from '../../core/state/model/context-state.ts';
import type { Aspect } from '../../core/state/rules/paints.ts';

/** From the bottom left. */
export type Texel = [x: number, y: number];

export const isWithin = ([x, y]: Texel, [left, bottom, width, height]: number[]): boolean =>
  x >= left && y >= bottom && x < left + width && y < bottom + height;

export const passesScissor = (state: ContextState, texel: Texel): boolean =>
  !state.setting(GL.SCISSOR_TEST) || isWithin(texel, state.setting(GL.SCISSOR_BOX) as number[]);

/** How many layers a draw goes to with OVR_multiview2, or 0 for an ordinary framebuffer. */
export function viewCountOf(state: ContextState): number {
  for (const { value } of state.drawFramebuffer.value.attachments.values()) if (value) return value.views;
  return 0;
}

/** Of a framebuffer with several views, it is the first view's image. */
export const targetFor = (state: ContextState, image: ImageRef, aspect: Aspect): DrawTarget | undefined =>
  drawTargetsOf(state, image.context).find(({ image: first }) => {
    const view = (image.layer ?? 0) - (first.layer ?? 0);
    const hasLayer = view >= 0 && view < (viewCountOf(state) || 1);
    return hasLayer && first.aspect === aspect && isSameImage(first, { ...image, layer: first.layer });
  });

export const clears = (record: TapeRecord, target: DrawTarget): boolean =>
  record.fn.category === 'clear' && namesTarget(record, target);

export function blits(record: TapeRecord, target: DrawTarget, texel: Texel): boolean {
  if (record.fn.coreName !== 'blitFramebuffer') return false;
  const { dstX0: x0, dstY0: y0, dstX1: x1, dstY1: y1 } = argumentsOf(record);
  return (
    namesTarget(record, target) &&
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
  const target = writtenTargetOf(record);
  if (target === undefined || objectAt(state, target)?.id !== object) return false;
  if (record.fn.coreName === 'generateMipmap') return level > 0;
  if (!writesImage(record.fn)) return false;
  const region = regionWrittenBy(record);
  return (
    region.level === level &&
    layer >= region.layer &&
    layer < region.layer + region.layers &&
    isWithin(texel, region.box)
  );
}
