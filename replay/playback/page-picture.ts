import type { Capture } from '../../core/format/capture.ts';
import { canvasColorSpace } from '../../core/format/color-space.ts';
import type { Picture } from '../../core/format/picture.ts';

/** The last picture that the page showed on a context's canvas. The pixels are the caller's own copy. */
export function pagePicture(capture: Capture, context: number): Picture | null {
  const { manifest, payloads, tape } = capture;
  const picture = manifest.contexts[context]?.picture;
  return picture
    ? {
        width: picture.width,
        height: picture.height,
        pixels: payloads.bytesOf(picture.payload).slice(),
        ...canvasColorSpace(capture, context, tape.length),
      }
    : null;
}
