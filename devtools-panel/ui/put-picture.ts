import type { Picture } from '../../core/format/picture.ts';

/** A canvas keeps the colour space of its first picture, so give it that as its `key`. */
export function putPicture(
  canvas: HTMLCanvasElement | null,
  bytes: Uint8ClampedArray<ArrayBuffer>,
  { width, height, colorSpace }: Omit<Picture, 'pixels'>,
): void {
  if (bytes.length > 0)
    canvas?.getContext('2d', { colorSpace })?.putImageData(new ImageData(bytes, width, height, { colorSpace }), 0, 0);
}
