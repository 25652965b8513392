import type { ComponentChildren, VNode } from 'preact';

interface PictureMarksProps {
  class: string;
  label: string;
  size: { width: number; height: number };
  children: ComponentChildren;
}

/** Shapes that lie over a picture, in its pixels. */
export function PictureMarks({ class: name, label, size, children }: PictureMarksProps): VNode {
  return (
    <svg
      class={`picture-marks ${name}`}
      viewBox={`0 0 ${size.width} ${size.height}`}
      preserveAspectRatio="none"
      role="img"
      aria-label={label}
    >
      {children}
    </svg>
  );
}
