import type { Capture } from '../../core/format/capture.ts';
import type { Picture } from '../../core/format/picture.ts';

/** The last picture that the page showed on a context's canvas. The pixels are the caller's own copy. */
export function pagePicture({ manifest, payloads }: Capture, context: number): Picture | null {
  const picture = manifest.contexts[context]?.picture;
  return picture
    ? { width: picture.width, height: picture.height, pixels: payloads.bytesOf(picture.payload).slice() }
    : null;
}
