import * as GL from '../../core/api/gl.ts';
import type { TapeRecord } from '../../core/format/records.ts';
import { type DrawTarget, refOfAttachment } from '../../core/state/image-ref.ts';
import type { ContextState } from '../../core/state/model/context-state.ts';
import { colorMaskOf } from '../../core/state/model/context-state.ts';
import type { StateCursor } from '../../core/state/state-cursor.ts';
import { factsAt } from './draw-images.ts';
import { blits, clears } from './touches.ts';

function isUnmasked(state: ContextState, { image, drawBuffer = 0, isDrawn }: DrawTarget): boolean {
  if (image.aspect === 'color') return isDrawn && colorMaskOf(state, drawBuffer).value.every(Boolean);
  if (image.aspect === 'depth') return !!state.setting(GL.DEPTH_WRITEMASK);
  return ((state.setting(GL.STENCIL_WRITEMASK) as number) & 0xff) === 0xff;
}

/** Whether a clear or a blit writes every texel of a target. */
export function fills(cursor: StateCursor, record: TapeRecord, state: ContextState, target: DrawTarget): boolean {
  const size = factsAt(cursor, target.image);
  if (!size || state.setting(GL.RASTERIZER_DISCARD) || !isUnmasked(state, target)) return false;
  const [x, y, width, height] = state.setting(GL.SCISSOR_BOX) as number[];
  const isCut = x > 0 || y > 0 || x + width < size.width || y + height < size.height;
  if (state.setting(GL.SCISSOR_TEST) && isCut) return false;
  if (record.fn.category === 'clear') return clears(record, target);
  const { aspect } = target.image;
  const from = state.readFramebuffer.value;
  const point =
    aspect === 'color' ? from.readBuffer.value : aspect === 'depth' ? GL.DEPTH_ATTACHMENT : GL.STENCIL_ATTACHMENT;
  const source = from.attachments.get(point)?.value;
  const sourceSize = source && factsAt(cursor, refOfAttachment(record.context, source, aspect ?? 'color'));
  const whole = `0,0,${size.width},${size.height}`;
  return (
    blits(record, target, [0, 0]) &&
    record.args.slice(0, 8).join() === `${whole},${whole}` &&
    sourceSize?.width === size.width &&
    sourceSize.height === size.height
  );
}
