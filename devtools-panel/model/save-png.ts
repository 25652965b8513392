import type { Picture } from '../../core/format/picture.ts';
import { encodePng } from '../../questions/formatting/png.ts';
import { download } from './files.ts';

/** A 2D canvas would round the colours of texels that are not opaque. */
export function savePng(picture: Picture, name: string): void {
  const file = encodePng(picture) as Uint8Array<ArrayBuffer>;
  download(new Blob([file]), `${name.replace(/[^\p{L}\p{N}.]+/gu, '-').replace(/^-|-$/g, '')}.png`);
}
