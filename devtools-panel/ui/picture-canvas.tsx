import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { Picture } from '../../core/format/picture.ts';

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
  useLayoutEffect(() => {
    if (pixels.length > 0)
      canvas.current?.getContext('2d')?.putImageData(new ImageData(new Uint8ClampedArray(pixels), width), 0, 0);
  }, [picture]);
  return (
    <canvas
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
