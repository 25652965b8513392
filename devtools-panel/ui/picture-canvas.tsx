import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { Picture } from '../../core/format/picture.ts';
import { putPicture } from './put-picture.ts';

/** A picture with straight alpha. Without a label, it is decoration. */
export function PictureCanvas({
  picture,
  label,
  class: name,
}: {
  picture: Picture;
  label?: string;
  class?: string;
}): VNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  const { width, height, pixels } = picture;
  useLayoutEffect(() => putPicture(canvas.current, new Uint8ClampedArray(pixels), picture), [picture]);
  return (
    <canvas
      key={picture.colorSpace}
      ref={canvas}
      class={name}
      role="img"
      aria-label={label}
      aria-hidden={!label}
      width={width}
      height={height}
    />
  );
}
