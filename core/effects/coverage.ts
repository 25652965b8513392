import type { Called } from '../api/arguments.ts';
// How much of a target a draw, a clear or a blit can write.
import { argumentsOf } from '../api/arguments.ts';
import * as GL from '../api/gl.ts';
import { type DrawTarget, factsAt } from '../state/image-ref.ts';
import { type ContextState, colorMaskOf } from '../state/model/context-state.ts';
import { isAspectMasked, names, stencilBits } from '../state/rules/paints.ts';
import type { CallInState } from './effect.ts';
import { sourceSizeOf } from './framebuffers.ts';

export const isMasked = (state: ContextState, { image, drawBuffer }: DrawTarget, isDraw: boolean): boolean =>
  isAspectMasked(state, isDraw, image.aspect ?? 'color', drawBuffer);

function isUnmasked(state: ContextState, { image, drawBuffer = 0, isDrawn }: DrawTarget): boolean {
  if (image.aspect === 'color') return isDrawn && colorMaskOf(state, drawBuffer).value.every(Boolean);
  return image.aspect === 'depth'
    ? !!state.setting(GL.DEPTH_WRITEMASK)
    : stencilBits(state, GL.STENCIL_WRITEMASK) === 0xff;
}

/** Whether the arguments of a clear or a blit name a target. */
export const namesTarget = (call: Called, { image, drawBuffer }: DrawTarget): boolean =>
  names(call, image.aspect ?? 'color', drawBuffer);

/** Whether a clear or a blit that names a target is sure to write every texel of it. */
export function fills(call: CallInState, target: DrawTarget): boolean {
  const { state } = call;
  const size = factsAt(call.cursor, target.image);
  if (!size || state.setting(GL.RASTERIZER_DISCARD) || !isUnmasked(state, target)) return false;
  const [x, y, width, height] = state.setting(GL.SCISSOR_BOX) as number[];
  const isCut = x > 0 || y > 0 || x + width < size.width || y + height < size.height;
  if (state.setting(GL.SCISSOR_TEST) && isCut) return false;
  if (call.fn.category === 'clear') return true;
  const source = sourceSizeOf(call, target.image.aspect ?? 'color');
  const { srcX0, srcY0, srcX1, srcY1, dstX0, dstY0, dstX1, dstY1 } = argumentsOf(call);
  return (
    [srcX0, srcY0, dstX0, dstY0].every((corner) => corner === 0) &&
    [source?.width, srcX1, dstX1].every((each) => each === size.width) &&
    [source?.height, srcY1, dstY1].every((each) => each === size.height)
  );
}
