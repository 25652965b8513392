import type { Capture } from '../../core/format/capture.ts';
import { canvasColorSpace } from '../../core/format/color-space.ts';
import type { Picture } from '../../core/format/picture.ts';

/** The last picture that the page showed on a context's canvas. The pixels are the caller's own copy. */
export function pagePicture(capture: Capture, context: number, orEarlier = false): Picture | null {
  const { manifest, payloads, tape } = capture;
  const entry = manifest.contexts[context];
  const picture = entry?.picture ?? (orEarlier ? entry?.earlierPicture : undefined);
  return picture
    ? {
        width: picture.width,
        height: picture.height,
        pixels: payloads.bytesOf(picture.payload).slice(),
        ...canvasColorSpace(capture, context, tape.length),
      }
    : null;
}
