import * as GL from '../../core/api/gl.ts';
import type { BorrowedContext } from '../context/borrowed-context.ts';
import { resetDrawingSettings } from '../context/own-draws.ts';
import { bindEmptyFramebuffer, withTexture } from '../context/scratch.ts';
import { attachmentPointOf, blit, type Size } from '../context/scratch-target.ts';

/** No shader can sample a renderbuffer or the canvas. This runs `use` with the read framebuffer copied to a texture. */
export function withCopy<T>(
  borrowed: BorrowedContext,
  format: number,
  size: Size,
  mask: number,
  use: (texture: WebGLTexture) => T,
): T {
  const { gl } = borrowed;
  resetDrawingSettings(borrowed);
  return withTexture(borrowed, GL.TEXTURE_2D, (texture) => {
    gl.texStorage2D(GL.TEXTURE_2D, 1, format, size.width, size.height);
    bindEmptyFramebuffer(borrowed, GL.DRAW_FRAMEBUFFER);
    gl.framebufferTexture2D(GL.DRAW_FRAMEBUFFER, attachmentPointOf(format), GL.TEXTURE_2D, texture, 0);
    blit(borrowed, size, mask);
    return use(texture);
  });
}
