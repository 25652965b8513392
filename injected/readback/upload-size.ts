// GL can't be asked for a texture's size, and some pictures upload at another size than they report: an SVG or a
// turned photo at that of its element, an image from a `srcset` at its file's, a video without its aspect ratio.

import * as GL from '../../core/api/gl.ts';
import { PIXEL_STORE } from '../../core/api/settings.ts';
import type { ImageShape } from '../../core/state/model/objects.ts';
import { type BorrowedContext, borrow } from '../../gl/context/borrowed-context.ts';
import { bindEmptyFramebuffer, isComplete, withTexture } from '../../gl/context/scratch.ts';
import { ElementUpload } from '../tracking/element-upload.ts';
import type { LiveContext } from '../tracking/live-context.ts';
import { imageShapeOf } from '../tracking/page-data.ts';

/** The last measurement of each element, and of each context's frames, which are new objects every time. */
const measured = new WeakMap<object, { circumstances: string; shape: ImageShape }>();

/** All that decides the size of a picture whose reported size is in doubt. Undefined when it is not. */
function doubtsAbout(picture: TexImageSource, { source, width, height }: ImageShape): unknown[] | undefined {
  if (picture instanceof ElementUpload) return [];
  if (source === 'HTMLImageElement') {
    const image = picture as HTMLImageElement;
    const hasChoices = image.srcset || image.parentElement?.localName === 'picture';
    if (image.complete && (hasChoices || image.width !== width || image.height !== height))
      return [image.currentSrc, image.width, image.height];
  } else if (source === 'HTMLVideoElement' && width > 0) {
    return [(picture as HTMLVideoElement).currentSrc];
  } else if (source === 'VideoFrame') {
    const { visibleRect: visible, rotation } = picture as VideoFrame & { rotation?: number };
    if (visible && (rotation || visible.width !== width || visible.height !== height))
      return [visible.width, visible.height, rotation];
  }
  return undefined;
}

/** No pixel is this: a picture is uploaded as opaque, and an element's clear pixels are black. */
const UNREAD = 0x00030201;

/** `readPixels` leaves alone what lies outside, and has no error to show in the console. */
function measure(
  borrowed: BorrowedContext<LiveContext>,
  picture: TexImageSource,
): { width: number; height: number } | undefined {
  const { gl } = borrowed;
  const { textureSize } = borrowed.context.state.limits;
  borrowed.resetSettings(PIXEL_STORE);
  borrowed.forAllocating();
  borrowed.forReading();
  const countPixels = (width: number, height: number): number => {
    const pixels = new Uint32Array(textureSize).fill(UNREAD);
    gl.readPixels(0, 0, width, height, GL.RGBA, GL.UNSIGNED_BYTE, new Uint8Array(pixels.buffer));
    return pixels.includes(UNREAD) ? pixels.indexOf(UNREAD) : textureSize;
  };
  return withTexture(borrowed, GL.TEXTURE_2D, (texture) => {
    if (picture instanceof ElementUpload) picture.run(GL.TEXTURE_2D, GL.RGBA8);
    else gl.texImage2D(GL.TEXTURE_2D, 0, GL.RGB, GL.RGB, GL.UNSIGNED_BYTE, picture);
    bindEmptyFramebuffer(borrowed);
    gl.framebufferTexture2D(GL.FRAMEBUFFER, GL.COLOR_ATTACHMENT0, GL.TEXTURE_2D, texture, 0);
    return isComplete(borrowed)
      ? { width: countPixels(textureSize, 1), height: countPixels(1, textureSize) }
      : undefined;
  });
}

/** A picture's kind, and its size as GL takes it. */
export function uploadShapeOf(context: LiveContext, picture: TexImageSource): ImageShape {
  const reported = imageShapeOf(picture as unknown as Record<string, number>);
  const doubts = doubtsAbout(picture, reported);
  if (!doubts || context.gl.isContextLost()) return reported;
  const circumstances = [reported.width, reported.height, ...doubts].join(' ');
  const owner = reported.source === 'VideoFrame' ? context : picture;
  const known = measured.get(owner);
  if (known?.circumstances === circumstances) return known.shape;

  context.holdErrors();
  const shape = { ...reported, ...borrow(context, (borrowed) => measure(borrowed, picture)) };
  context.drainErrors();
  measured.set(owner, { circumstances, shape });
  return shape;
}
