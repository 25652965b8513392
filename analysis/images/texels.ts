import type { ImageFacts } from '../../core/state/image-ref.ts';
import type { Aspect } from '../../core/state/rules/paints.ts';
import type { Edit } from '../values/edit.ts';

export type Texels =
  Uint8Array<ArrayBuffer> | Float32Array<ArrayBuffer> | Int32Array<ArrayBuffer> | Uint32Array<ArrayBuffer>;

export interface ImageContents {
  facts: ImageFacts;
  aspect: Aspect;
  /** Those of `values`, which are less than the image's in a thumbnail. */
  width: number;
  height: number;
  /** Four for each texel, in the row order of the canvas's PNG: GL's last row first. Depth and stencil are red. */
  values: Texels;
  colorSpace?: 'display-p3';
  /** What went wrong with an edit, such as a shader's log. */
  obstacles: string[];
}

export interface ImageOptions {
  /** Makes a thumbnail whose longer side is at most this. */
  most?: number;
  edits?: Edit[];
}
