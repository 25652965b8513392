import { encode } from 'fast-png';
import type { Picture } from '../../core/format/picture.ts';
import { download } from './files.ts';

/** A 2D canvas would round the colours of texels that are not opaque. */
export function savePng({ width, height, pixels }: Picture, name: string): void {
  const file = encode({ width, height, data: pixels, channels: 4, depth: 8 }) as Uint8Array<ArrayBuffer>;
  download(new Blob([file]), `${name.replace(/[^\p{L}\p{N}.]+/gu, '-').replace(/^-|-$/g, '')}.png`);
}
